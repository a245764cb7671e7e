#include "db/sqlite/status.h"

#include "db/sql/sql.h"

int64_t store_change_count(Store *store)
{
    store_begin(store, false);
    const int64_t version = sql_run(store, sql_query(store, "PRAGMA data_version", ""));
    return sql_end(store, NULL) ? version : -1;
}

bool store_verify(Store *store, GError **error)
{
    store_begin(store, false);
    /* SQLite answers with "ok", or with the first fault that it finds. */
    g_autofree char *answer =
        sql_run_text(store, sql_query(store, "PRAGMA integrity_check(1)", ""));
    if (answer && !g_str_equal(answer, "ok")) {
        store->damaged = true;
        sql_fail(store, STORE_ERROR_IO, "the database %s is damaged: %s", store->path,
                 g_strdelimit(answer, "\n", ' '));
    }
    return sql_end(store, error);
}
