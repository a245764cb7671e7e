#include "db/sqlite/snapshot.h"

#include "db/sqlite/files.h"
#include "db/plant/plant.h"
#include "db/sql/sql.h"

bool snapshot_need_file(const char *what, const char *path, GError **error)
{
    if (plant_is_url(path))
        g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT,
                    "this is for a station's own file; the plant's database needs pg_dump");
    else if (!g_file_test(path, G_FILE_TEST_EXISTS))
        g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT, "there is no %s at %s", what, path);
    else if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT, "%s is not a file", path);
    else
        return true;
    return false;
}

bool snapshot_take(const char *source, const char *draft, const char *name, Backup *counts,
                   GError **error)
{
    g_autofree char *file = g_canonicalize_filename(source, NULL);
    G_GNUC_UNUSED g_auto(FolderLock) lock = folder_lock(file, false);
    g_autoptr(Store) from = store_connect(file, source);
    return snapshot_of_store(from, draft, name, counts, error);
}

bool snapshot_of_store(Store *from, const char *draft, const char *name, Backup *counts,
                       GError **error)
{
    const char *source = from->path;
    g_autofree char *target = g_canonicalize_filename(draft, NULL);
    g_autoptr(Store) copy = store_connect(target, name);
    store_begin(from, false);
    counts->format = schema_format(from);
    if (counts->format == 0)
        sql_fail(from, STORE_ERROR_INPUT, "%s is empty", source);
    if (!from->failure)
        sqlite_copy(from, copy);
    sqlite_leave_log(from);
    counts->damaged = from->damaged;
    if (!sql_end(from, error))
        return false;
    /* Without a log it is one file, which can be read where nothing can be written. */
    sql_script(copy, "PRAGMA journal_mode = DELETE");
    store_begin(copy, false);
    /* What is wrong from here on came with the pages. */
    g_free(copy->path);
    copy->path = g_strdup(source);
    sql_verify(copy);
    counts->lots = sql_run(copy, sql_query(copy, "SELECT count(*) FROM lots", ""));
    counts->attempts = sql_run(copy, sql_query(copy, "SELECT count(*) FROM attempts", ""));
    counts->damaged = copy->damaged;
    return sql_end(copy, error);
}
