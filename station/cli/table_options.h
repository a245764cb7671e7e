/* The options by which a user states what a table's own text leaves ambiguous. */
#ifndef STATION_CLI_TABLE_OPTIONS_H
#define STATION_CLI_TABLE_OPTIONS_H

#include "config/src/table/table.h"
#include "station/cli/arguments.h"

/* The options' values as they were typed. Start it zeroed. */
typedef struct {
    char *encoding, *decimal, *date_order;
} TableOptions;

/* The entries for --encoding and --decimal. */
#define TABLE_OPTION_ENTRIES(options)                                                              \
    OPTION_TEXT("encoding", &(options)->encoding, "NAME",                                          \
                "The file's encoding, such as windows-1251 or big5"),                              \
        OPTION_TEXT("decimal", &(options)->decimal, "MARK",                                        \
                    "The file's decimal mark: point or comma")

/* The entry for --date-order, for a table that has dates. */
#define OPTION_DATE_ORDER(options)                                                                 \
    OPTION_TEXT("date-order", &(options)->date_order, "ORDER",                                     \
                "The order in the file's dates: dmy, mdy or ymd")

/* Frees the options' strings. */
void table_options_clear(TableOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TableOptions, table_options_clear)

/* Fills `hints`, which borrows a string from `options`. Prints the cause and returns false if an
 * option has a wrong value. */
bool table_options_read(const TableOptions *options, TableHints *hints);

#endif
