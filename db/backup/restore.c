/* Restores a backup. It is verified and migrated in a draft, which then takes the database's name
 * in one step. */
#include "db/backup/backup.h"
#include "db/backup/paths.h"
#include "db/plant/marks.h"
#include "db/plant/open.h"
#include "db/schema/station_migration.h"
#include "db/sql/sql.h"
#include "db/sqlite/engine.h"
#include "db/sqlite/files.h"
#include "db/sqlite/format.h"
#include "db/sqlite/output.h"
#include "db/sqlite/seal.h"
#include "db/sqlite/snapshot.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool copy_into_draft(const char *backup, const char *draft, const char *database,
                            Backup *restored, GError **error)
{
    g_autoptr(GError) failure = NULL;
    Snapshot snapshot = {0};
    if (!snapshot_of_file(backup, draft, database, &snapshot, &failure)) {
        /* A damaged backup is a wrong choice of file, and not a failure of the disk. */
        if (snapshot.damaged)
            failure->code = STORE_ERROR_INPUT;
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    restored->format = snapshot.format;
    restored->lots = snapshot.lots;
    restored->attempts = snapshot.attempts;
    return true;
}

static bool migrate_and_mark(const char *draft, const char *database, GError **error)
{
    g_autoptr(Store) store = store_connect(draft, database);
    if (!station_migrate(store, NULL, true, error))
        return false;
    store_begin(store, true);
    marks_set_restored(store, true);
    if (!sql_end(store, error))
        return false;
    /* Closing makes a checkpoint too, but does not report a failure. The empty transaction after
     * this one does. */
    sql_script(store, "PRAGMA wal_checkpoint(TRUNCATE)");
    store_begin(store, false);
    return sql_end(store, error);
}

/* Locks the whole file. That fails while a program has it open, because SQLite holds a lock on a
 * database with a log for all that time. Returns the descriptor with the lock, or -1. */
static int lock_whole_file(const char *file, GError **error)
{
    const int descriptor = open(file, O_RDWR | O_CLOEXEC);
    if (descriptor < 0) {
        files_fail(error, "open", file);
        return -1;
    }
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(descriptor, F_SETLK, &whole) == 0)
        return descriptor;
    if (errno == EAGAIN || errno == EACCES)
        store_set_error(error, STORE_ERROR_IO,
                        "another program has %s open; close the window, the service and any reader",
                        file);
    else
        files_fail(error, "open", file);
    close(descriptor);
    return -1;
}

/* If a crash has left a log and the file is not too damaged, opening the file here also copies that
 * log into it. */
static bool is_foreign(const char *file)
{
    struct stat status;
    if (stat(file, &status) != 0 || status.st_size == 0)
        return false;
    g_autoptr(Store) store = store_connect(file, file);
    return format_is_foreign(store);
}

/* Moves the files that SQLite keeps beside a database, so that they stay with that database. */
static bool move_logs(const char *from, const char *to, GError **error)
{
    for (const char *const *suffix = sqlite_suffixes; *suffix; suffix++) {
        g_autofree char *old_name = g_strconcat(from, *suffix, NULL);
        g_autofree char *new_name = g_strconcat(to, *suffix, NULL);
        if (rename(old_name, new_name) != 0 && errno != ENOENT)
            return files_fail(error, "move", old_name);
    }
    return true;
}

static void undo_swap(const char *file, const char *kept, bool had_database)
{
    if (had_database) {
        if (rename(kept, file) != 0)
            return;
    } else if (unlink(file) != 0 && errno != ENOENT) {
        return;
    }
    /* If both were names of one file, rename() has left both in place. */
    unlink(kept);
    move_logs(kept, file, NULL);
}

/* Gives the old database and its logs the name `kept`, and the draft the name `file`. */
static bool swap_files(const char *draft, const char *file, const char *kept, GError **error)
{
    const bool had_database = files_exist(file, "");
    if (had_database && !files_link(file, kept, error))
        return false;
    if (move_logs(file, kept, error) && draft_publish(draft, file, true, error))
        return true;
    undo_swap(file, kept, had_database);
    return false;
}

static bool replace_database(const char *draft, const char *file, Backup *restored, GError **error)
{
    G_GNUC_UNUSED g_auto(FolderLock) lock = folder_lock(file, true);
    g_autofree char *stem = g_strconcat(file, ".replaced-", NULL);
    g_autofree char *kept = files_dated_name(stem, "");
    if (!files_exist(file, ""))
        return swap_files(draft, file, kept, error);

    /* The lock is taken twice, because SQLite cannot read the file while it is locked. */
    int descriptor = lock_whole_file(file, error);
    if (descriptor < 0)
        return false;
    close(descriptor);
    if (is_foreign(file))
        return store_set_error(error, STORE_ERROR_INPUT,
                               "%s is another program's database, so it is not replaced", file);
    descriptor = lock_whole_file(file, error);
    if (descriptor < 0)
        return false;

    const bool swapped = swap_files(draft, file, kept, error);
    close(descriptor);
    if (swapped)
        restored->file = g_steal_pointer(&kept);
    return swapped;
}

/* Returns the absolute path of the file to replace as a new string, or NULL with `error` set. */
static char *resolve_database(const char *database, GError **error)
{
    if (!output_check_database_name(database, error))
        return NULL;
    if (!plant_is_url(database) && !files_exist(database, ""))
        return g_canonicalize_filename(database, NULL);
    if (!backup_check_file("database", database, error))
        return NULL;
    /* If the path is a symbolic link, SQLite keeps the log beside the file that it leads to. */
    char *file = realpath(database, NULL);
    if (!file)
        files_fail(error, "find", database);
    return file;
}

bool backup_restore(const char *backup, const char *database, Backup *restored, GError **error)
{
    if (!backup_check_file("backup", backup, error))
        return false;
    g_autofree char *file = resolve_database(database, error);
    if (!file)
        return false;
    g_autofree char *backup_file = realpath(backup, NULL);
    if (g_strcmp0(backup_file, file) == 0)
        return store_set_error(error, STORE_ERROR_INPUT, "%s is the database itself; name a backup",
                               backup);
    if (!seal_check(backup, error))
        return false;

    g_autofree char *folder = g_path_get_dirname(file);
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return files_fail(error, "make the folder", folder);
    g_auto(Draft) draft = draft_new(file, files_exist(file, "") ? file : backup, error);
    if (!draft)
        return false;
    if (!copy_into_draft(backup, draft, database, restored, error))
        return false;
    if (!migrate_and_mark(draft, database, error))
        return false;
    return replace_database(draft, file, restored, error);
}
