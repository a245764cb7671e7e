#include "db/sql.h"

#include <errno.h>

enum {
    BUSY_MS = 10000
};

GQuark store_error_quark(void)
{
    return g_quark_from_static_string("oledqc-store-error");
}

static void release(void *statement)
{
    sqlite3_finalize(statement);
}

Store *store_open(const char *path, bool create, GError **error)
{
    /* Made absolute, so that SQLite takes no name for one of its special ones. */
    g_autofree char *file = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(file);
    if (g_file_test(file, G_FILE_TEST_EXISTS) && !g_file_test(file, G_FILE_TEST_IS_REGULAR)) {
        g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT, "%s is not a file", file);
        return NULL;
    }
    if (create && g_mkdir_with_parents(folder, 0777) != 0) {
        g_set_error(error, STORE_ERROR, STORE_ERROR_IO, "cannot make the folder %s: %s", folder,
                    g_strerror(errno));
        return NULL;
    }
    Store *store = g_new0(Store, 1);
    store->path = g_strdup(path);
    store->idle = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, release);
    const bool absent = !create && !g_file_test(file, G_FILE_TEST_EXISTS);
    if (sqlite3_open_v2(absent ? ":memory:" : file, &store->db,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                        NULL) != SQLITE_OK)
        sql_fail(store, STORE_ERROR_IO, "cannot open the database %s: %s", path,
                 g_strerror(sqlite3_system_errno(store->db)));
    sqlite3_busy_timeout(store->db, BUSY_MS);
    if (schema_prepare(store, error))
        return store;
    store_close(store);
    return NULL;
}

void store_close(Store *store)
{
    g_hash_table_unref(store->idle);
    sqlite3_close(store->db);
    g_free(store->path);
    g_free(store);
}

int64_t store_version(Store *store)
{
    store_begin(store, false);
    const int64_t version = sql_run(store, sql_query(store, "PRAGMA data_version", ""));
    return sql_end(store, NULL) ? version : -1;
}
