#include "db/sql/sql.h"

int64_t store_version(Store *store)
{
    store_begin(store, false);
    const int64_t version = sql_run(store, sql_query(store, "PRAGMA data_version", ""));
    return sql_end(store, NULL) ? version : -1;
}

void sql_verify(Store *store)
{
    for (Rows *row = sql_query(store, "PRAGMA integrity_check(1)", ""); sql_row(store, row);) {
        g_autofree char *finding = sql_string(row, &(int){0});
        store->damaged = g_strcmp0(finding, "ok") != 0;
        if (store->damaged)
            sql_fail(store, STORE_ERROR_IO, "the database %s is damaged: %s", store->path,
                     g_strdelimit(finding, "\n", ' '));
    }
}

bool store_verify(Store *store, GError **error)
{
    store_begin(store, false);
    sql_verify(store);
    return sql_end(store, error);
}
