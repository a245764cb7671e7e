/* What the commands that ask the database a question share. */
#ifndef STATION_CLI_QUERY_H
#define STATION_CLI_QUERY_H

#include "reports/queries/queries.h"
#include "station/cli/options.h"

typedef struct {
    QueryFunction question;
    const char *by;  /* the default of --by, or NULL for no such option */
    bool measured;   /* it takes --measure */
    bool historical; /* it covers every submission unless told otherwise */
    /* Each takes the place of the sheet's own form, unless it is NULL. */
    void (*print)(const Sheet *sheet);
    json_t *(*json)(Store *store, const Query *query, GError **error);
} Asking;

CliStatus ask(const Asking *asking, int argc, char **argv);

#endif
