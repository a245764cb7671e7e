/* Runs the commands that filter the lots in the database and print one table. */
#ifndef STATION_CLI_QUERY_H
#define STATION_CLI_QUERY_H

#include "reports/queries/queries.h"
#include "station/cli/options.h"

/* What differs from one such command to the next. */
typedef struct {
    QueryFunction query;
    const char *default_by; /* the default of --by, or NULL if there is no such option */
    bool takes_measure;     /* it has the option --measure */
    bool needs_part;        /* it refuses to run without --part */
    bool all_submissions;   /* by default it covers every submission, not only the first */
    /* Prints a table that has rows as text. With NULL, print_sheet() does. */
    void (*print)(const Sheet *sheet);
    /* Returns the command's JSON, or NULL with `error` set. With NULL, the table is the JSON. */
    json_t *(*json)(Store *store, const Query *query, GError **error);
    /* Returns the exit status for a table that was printed. With NULL, that is CLI_OK. */
    CliStatus (*status)(const Sheet *sheet);
} QueryCommand;

/* Parses the filters, runs the query and prints its result. Returns the exit status, after printing
 * the cause of any failure. */
CliStatus query_command_run(const QueryCommand *command, int argc, char **argv);

#endif
