/* The backup is checked and brought to this format in a draft, which then takes the database's name
 * in one step. */
#include "db/sqlite/files.h"
#include "db/sqlite/seal.h"
#include "db/sqlite/snapshot.h"
#include "db/plant/plant.h"
#include "db/sql/sql.h"
#include "db/sqlite/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool refuse(GError **error, const char *path, const char *cause)
{
    g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT, "%s %s", path, cause);
    return false;
}

static bool prepare(const char *backup, const char *draft, const char *database, Backup *counts,
                    GError **error)
{
    g_autoptr(GError) failure = NULL;
    if (!snapshot_take(backup, draft, database, counts, &failure)) {
        /* Here it is the user's choice of file that is at fault. */
        failure->code = counts->damaged ? STORE_ERROR_INPUT : failure->code;
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    g_autoptr(Store) store = store_connect(draft, database);
    if (!schema_prepare(store, NULL, true, error))
        return false;
    store_begin(store, true);
    recover_mark(store, true);
    if (!sql_end(store, error))
        return false;
    /* Closing would do this too, but says nothing when it fails. */
    sql_script(store, "PRAGMA wal_checkpoint(TRUNCATE)");
    store_begin(store, false);
    return sql_end(store, error);
}

/* SQLite holds a lock on a file with a log for as long as it has it open. Returns a descriptor that
 * keeps others out, or -1. */
static int lock_out(const char *file, GError **error)
{
    const int handle = open(file, O_RDWR | O_CLOEXEC);
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (handle >= 0 && fcntl(handle, F_SETLK, &whole) == 0)
        return handle;
    if (handle >= 0 && (errno == EAGAIN || errno == EACCES))
        g_set_error(error, STORE_ERROR, STORE_ERROR_IO,
                    "another program has %s open; close the window, the service and any reader",
                    file);
    else
        files_fail(error, "open", file);
    if (handle >= 0)
        close(handle);
    return -1;
}

/* Opening it also folds a log that a crash has left into it, if it is sound enough. */
static bool is_foreign(const char *file)
{
    struct stat status;
    if (stat(file, &status) != 0 || status.st_size == 0)
        return false;
    g_autoptr(Store) store = store_connect(file, file);
    return schema_is_foreign(store);
}

/* A log goes with its database. */
static bool move_logs(const char *from, const char *to, GError **error)
{
    for (const char *const *suffix = files_beside; *suffix; suffix++) {
        g_autofree char *old = g_strconcat(from, *suffix, NULL),
                        *new = g_strconcat(to, *suffix, NULL);
        if (rename(old, new) != 0 && errno != ENOENT)
            return files_fail(error, "move", old);
    }
    return true;
}

static bool swap(const char *draft, const char *file, const char *kept, GError **error)
{
    const bool there = files_exist(file, "");
    if (there && !files_link(file, kept, error))
        return false;
    if (move_logs(file, kept, error) && draft_publish(draft, file, true, error))
        return true;
    /* Between two names of one file, rename() does nothing. */
    if (there ? rename(kept, file) == 0 : unlink(file) == 0 || errno == ENOENT) {
        unlink(kept);
        move_logs(kept, file, NULL);
    }
    return false;
}

static bool replace(const char *draft, const char *file, Backup *restored, GError **error)
{
    G_GNUC_UNUSED g_auto(FolderLock) lock = folder_lock(file, true);
    g_autofree char *stem = g_strconcat(file, ".replaced-", NULL), *kept = files_dated(stem, "");
    if (!files_exist(file, ""))
        return swap(draft, file, kept, error);
    /* Twice, since SQLite cannot read the file while it is locked. */
    int handle = lock_out(file, error);
    if (handle < 0)
        return false;
    close(handle);
    if (is_foreign(file))
        return refuse(error, file, "is another program's database, so it is not replaced");
    handle = lock_out(file, error);
    if (handle < 0)
        return false;
    if (swap(draft, file, kept, error))
        restored->file = g_steal_pointer(&kept);
    close(handle);
    return restored->file != NULL;
}

bool backup_restore(const char *backup, const char *database, Backup *restored, GError **error)
{
    const bool there = plant_is_url(database) || files_exist(database, "");
    if (!snapshot_need_file("backup", backup, error) ||
        !output_check_database_name(database, error) ||
        (there && !snapshot_need_file("database", database, error)))
        return false;
    /* Where it is a link, SQLite keeps the log beside the file that it leads to. */
    g_autofree char *file =
        there ? realpath(database, NULL) : g_canonicalize_filename(database, NULL);
    if (!file)
        return files_fail(error, "find", database);
    g_autofree char *folder = g_path_get_dirname(file), *source = realpath(backup, NULL);
    if (g_strcmp0(source, file) == 0)
        return refuse(error, backup, "is the database itself; name a backup");
    if (!seal_check(backup, error))
        return false;
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return files_fail(error, "make the folder", folder);
    g_auto(Draft) draft = draft_new(file, there ? file : backup, error);
    return draft && prepare(backup, draft, database, restored, error) &&
           replace(draft, file, restored, error);
}
