/* Opens what a path names: a station's file, made or migrated as need be, or the plant. */
#include "db/sqlite/files.h"
#include "db/plant/plant.h"
#include "db/sql/sql.h"
#include "db/sqlite/guard.h"
#include "db/sqlite/output.h"

#include <errno.h>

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
    if (!output_check_database_name(file, error) || !guard_admit(file, path, error))
        return NULL;
    if (create && g_mkdir_with_parents(folder, 0777) != 0) {
        g_set_error(error, STORE_ERROR, STORE_ERROR_IO, "cannot make the folder %s: %s", folder,
                    g_strerror(errno));
        return NULL;
    }
    G_GNUC_UNUSED g_auto(FolderLock) lock = folder_lock(file, false);
    const bool absent = !create && !g_file_test(file, G_FILE_TEST_EXISTS);
    Store *store = store_connect(absent ? ":memory:" : file, path);
    if (schema_prepare(store, file, create, error) && (absent || guard_start(store, file, error)))
        return store;
    sqlite_leave_log(store);
    store_close(store);
    return NULL;
}
