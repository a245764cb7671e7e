#include "db/sqlite/snapshot.h"

#include "db/sql/sql.h"
#include "db/sqlite/engine.h"
#include "db/sqlite/files.h"
#include "db/sqlite/format.h"
#include "db/sqlite/status.h"

static bool copy_pages(Store *source, Store *copy, Snapshot *snapshot, GError **error)
{
    store_begin(source, false);
    snapshot->format = format_read(source);
    if (snapshot->format == 0)
        sql_fail(source, STORE_ERROR_INPUT, "%s is empty", source->path);
    if (!source->failure)
        sqlite_copy(source, copy);
    sqlite_leave_log(source);
    snapshot->damaged = source->damaged;
    return sql_end(source, error);
}

static bool verify_copy(Store *copy, const char *source_name, Snapshot *snapshot, GError **error)
{
    /* Without a log the copy is one file, which can be read even from a read-only disk. */
    sql_script(copy, "PRAGMA journal_mode = DELETE");
    store_begin(copy, false);
    /* Any damage that is found from here on came with the pages, so messages name the source. */
    g_free(copy->path);
    copy->path = g_strdup(source_name);
    store_verify(copy, NULL);
    snapshot->lots = sql_run(copy, sql_query(copy, "SELECT count(*) FROM lots", ""));
    snapshot->attempts = sql_run(copy, sql_query(copy, "SELECT count(*) FROM attempts", ""));
    snapshot->damaged = copy->damaged;
    return sql_end(copy, error);
}

bool snapshot_of_store(Store *source, const char *draft, const char *name, Snapshot *snapshot,
                       GError **error)
{
    g_autofree char *file = g_canonicalize_filename(draft, NULL);
    g_autoptr(Store) copy = store_connect(file, name);
    if (!copy_pages(source, copy, snapshot, error))
        return false;
    return verify_copy(copy, source->path, snapshot, error);
}

bool snapshot_of_file(const char *path, const char *draft, const char *name, Snapshot *snapshot,
                      GError **error)
{
    g_autofree char *file = g_canonicalize_filename(path, NULL);
    G_GNUC_UNUSED g_auto(FolderLock) lock = folder_lock(file, false);
    g_autoptr(Store) source = store_connect(file, path);
    return snapshot_of_store(source, draft, name, snapshot, error);
}
