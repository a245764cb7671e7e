/* Looks a station's file over for damage. */
#include "db/verify.h"

#include "db/sql.h"

#include <string.h>

bool store_verify(Store *store, GError **error)
{
    char verdict[200] = "";
    store_begin(store, false);
    for (Rows *row = sql_query(store, "PRAGMA quick_check(1)", ""); sql_row(store, row);)
        sql_text(row, &(int){0}, verdict, sizeof verdict);
    if (strcmp(verdict, "ok") != 0)
        sql_fail(store, STORE_ERROR_IO, "%s is damaged: %s", store->path, verdict);
    return sql_end(store, error);
}
