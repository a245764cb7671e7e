#include "station/cli/table_options.h"

void table_options_clear(TableOptions *options)
{
    g_free(options->encoding);
    g_free(options->decimal);
    g_free(options->date_order);
}

bool table_options_read(const TableOptions *options, TableHints *hints)
{
    static const char *const order_words[] = {"dmy", "mdy", "ymd", NULL};
    static const DateOrder orders[] = {DATES_DMY, DATES_MDY, DATES_YMD};
    static const char *const mark_words[] = {"point", "comma", NULL};
    static const char marks[] = {'.', ','};
    *hints = (TableHints){.encoding = options->encoding};
    if (options->date_order) {
        const int order = cli_choose("--date-order", options->date_order, order_words);
        if (order < 0)
            return false;
        hints->dates = orders[order];
    }
    if (options->decimal) {
        const int mark = cli_choose("--decimal", options->decimal, mark_words);
        if (mark < 0)
            return false;
        hints->decimal = marks[mark];
    }
    return true;
}
