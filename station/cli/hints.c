#include "station/cli/hints.h"

#include "station/cli/cli.h"

void hints_entries(HintOptions *o, GOptionEntry entries[HINT_ENTRIES])
{
    entries[0] = (GOptionEntry){
        "encoding", 0, 0, G_OPTION_ARG_STRING, &o->encoding, "Such as windows-1251 or big5",
        "NAME"};
    entries[1] =
        (GOptionEntry){"decimal", 0, 0, G_OPTION_ARG_STRING, &o->decimal, "point or comma", "MARK"};
    entries[2] = (GOptionEntry){"date-order",      0,      0, G_OPTION_ARG_STRING, &o->dates,
                                "dmy, mdy or ymd", "ORDER"};
}

void hints_clear(HintOptions *o)
{
    g_free(o->encoding);
    g_free(o->decimal);
    g_free(o->dates);
}

bool hints_read(const HintOptions *o, TableHints *hints)
{
    static const char *const orders[] = {"dmy", "mdy", "ymd", NULL}, *const marks[] = {
                                                                         "point", "comma", NULL};
    const int order = o->dates ? cli_choose("--date-order", o->dates, orders) : 0,
              mark = o->decimal ? cli_choose("--decimal", o->decimal, marks) : 0;
    if (order < 0 || mark < 0)
        return false;
    *hints = (TableHints){o->encoding, o->dates ? DATES_DMY + order : DATES_UNKNOWN,
                          (char)(o->decimal ? ".,"[mark] : '\0')};
    return true;
}
