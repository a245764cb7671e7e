#include "db/backend.h"
#include "db/backup/files.h"
#include "db/plant/plant.h"

#include <errno.h>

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

Store *store_open(const char *path, bool create, GError **error)
{
    if (plant_is_url(path)) {
        if (create)
            g_set_error(
                error, STORE_ERROR, STORE_ERROR_INPUT,
                "a station stores in a file of its own; 'oledqc sync' copies that to PostgreSQL");
        return create ? NULL : plant_open(path, false, error);
    }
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
    G_GNUC_UNUSED g_auto(FolderLock) lock = folder_lock(file, false);
    Store *store =
        store_connect(!create && !g_file_test(file, G_FILE_TEST_EXISTS) ? ":memory:" : file, path);
    if (schema_prepare(store, file, create, error))
        return store;
    sqlite_leave_log(store);
    store_close(store);
    return NULL;
}

void store_close(Store *store)
{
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
