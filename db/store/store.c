#include "db/sql/backend.h"
#include "db/sqlite/guard.h"

GQuark store_error_quark(void)
{
    return g_quark_from_static_string("oledqc-store-error");
}

Store *store_connect(const char *file, const char *name)
{
    Store *store = g_new0(Store, 1);
    store->path = g_strdup(name);
    sqlite_connect(store, file);
    return store;
}

void store_close(Store *store)
{
    guard_end(store);
    store->backend->close(store);
    g_clear_error(&store->failure);
    g_free(store->path);
    g_free(store);
}

int64_t store_version(Store *store)
{
    store_begin(store, false);
    const int64_t version = sql_run(store, sql_query(store, "PRAGMA data_version", ""));
    return sql_end(store, NULL) ? version : -1;
}

const char *store_name(const Store *store)
{
    return store->path;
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
