/* Opens the database that a path names: a station's file, or the plant's database. */
#include "db/store.h"
#include "db/plant/open.h"
#include "db/schema/station_migration.h"
#include "db/sqlite/engine.h"
#include "db/sqlite/files.h"
#include "db/sqlite/guard.h"
#include "db/sqlite/output.h"

/* `file` is the absolute form of the user's `path`. */
static bool prepare_path(const char *file, const char *path, bool create, GError **error)
{
    if (g_file_test(file, G_FILE_TEST_EXISTS) && !g_file_test(file, G_FILE_TEST_IS_REGULAR))
        return store_set_error(error, STORE_ERROR_INPUT, "%s is not a file", file);
    if (!output_check_database_name(file, error))
        return false;
    if (!guard_check_before_open(file, path, error))
        return false;
    g_autofree char *folder = g_path_get_dirname(file);
    if (create && g_mkdir_with_parents(folder, 0777) != 0)
        return files_fail(error, "make the folder", folder);
    return true;
}

static Store *open_file(const char *path, bool create, GError **error)
{
    /* SQLite gives names such as ":memory:" a special meaning, but never an absolute path. */
    g_autofree char *file = g_canonicalize_filename(path, NULL);
    if (!prepare_path(file, path, create, error))
        return NULL;
    G_GNUC_UNUSED g_auto(FolderLock) lock = folder_lock(file, false);
    const bool in_memory = !create && !g_file_test(file, G_FILE_TEST_EXISTS);
    g_autoptr(Store) store = store_connect(in_memory ? ":memory:" : file, path);
    bool opened = station_migrate(store, file, create, error);
    if (opened && !in_memory)
        opened = guard_start(store, file, error);
    if (!opened) {
        sqlite_leave_log(store);
        return NULL;
    }
    return g_steal_pointer(&store);
}

Store *store_open(const char *path, bool create, GError **error)
{
    if (!plant_is_url(path))
        return open_file(path, create, error);
    if (create) {
        store_set_error(
            error, STORE_ERROR_INPUT,
            "a station stores in a file of its own; 'oledqc sync' copies that to PostgreSQL");
        return NULL;
    }
    return plant_open(path, false, error);
}
