#include "db/sqlite/files.h"

#include "db/sql/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

const char *const sqlite_suffixes[] = {"-wal", "-journal", "-shm", NULL};

bool files_fail(GError **error, const char *verb, const char *path)
{
    return store_set_error(error, STORE_ERROR_IO, "cannot %s %s: %s", verb, path,
                           g_strerror(errno));
}

bool files_exist(const char *path, const char *suffix)
{
    g_autofree char *name = g_strconcat(path, suffix, NULL);
    struct stat status;
    return lstat(name, &status) == 0;
}

char *files_dated_name(const char *stem, const char *suffix)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%Y%m%dT%H%M%SZ");
    char *name = g_strconcat(stem, time, suffix, NULL);
    for (int count = 2; files_exist(name, ""); count++) {
        g_free(name);
        name = g_strdup_printf("%s%s_%d%s", stem, time, count, suffix);
    }
    return name;
}

bool files_link(const char *from, const char *to, GError **error)
{
    if (link(from, to) == 0)
        return true;
    const bool has_no_hard_links = errno == EPERM || errno == ENOTSUP;
    if (!has_no_hard_links || files_exist(to, ""))
        return files_fail(error, "make", to);
    if (rename(from, to) != 0)
        return files_fail(error, "make", to);
    return true;
}

/* Syncs a file, or the entries of a folder. */
static bool sync_path(const char *path, GError **error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return files_fail(error, "sync", path);
    /* Some network file systems cannot sync a folder, and answer with EINVAL. */
    const bool synced = fsync(descriptor) == 0 || errno == EINVAL;
    if (!synced)
        files_fail(error, "sync", path);
    close(descriptor);
    return synced;
}

/* It copies as much as this user and this file system allow. */
static void copy_permissions(int descriptor, const char *model)
{
    struct stat status;
    if (stat(model, &status) != 0)
        return;
    const bool has_same_group = fchown(descriptor, status.st_uid, status.st_gid) == 0 ||
                                fchown(descriptor, (uid_t)-1, status.st_gid) == 0;
    /* The rights of the model's group must not pass to another group. */
    if (!has_same_group)
        status.st_mode &= ~(mode_t)S_IRWXG;
    fchmod(descriptor, (status.st_mode & 0666) | 0600);
}

Draft draft_new(const char *target, const char *model, GError **error)
{
    g_autofree char *draft = g_strconcat(target, ".partial-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(draft, O_RDWR | O_CLOEXEC, 0600);
    if (descriptor < 0) {
        files_fail(error, "write", target);
        return NULL;
    }
    copy_permissions(descriptor, model);
    close(descriptor);
    return g_steal_pointer(&draft);
}

bool draft_publish(const char *draft, const char *target, bool replace, GError **error)
{
    if (!sync_path(draft, error))
        return false;
    if (replace) {
        if (rename(draft, target) != 0)
            return files_fail(error, "replace", target);
    } else if (!files_link(draft, target, error)) {
        return false;
    }
    g_autofree char *folder = g_path_get_dirname(target);
    return sync_path(folder, error);
}

void draft_free(Draft draft)
{
    unlink(draft);
    for (const char *const *suffix = sqlite_suffixes; *suffix; suffix++) {
        g_autofree char *name = g_strconcat(draft, *suffix, NULL);
        unlink(name);
    }
    g_free(draft);
}

FolderLock folder_lock(const char *file, bool exclusive)
{
    g_autofree char *real = realpath(file, NULL);
    g_autofree char *folder = g_path_get_dirname(real ? real : file);
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return -1;
    while (flock(descriptor, exclusive ? LOCK_EX : LOCK_SH) != 0 && errno == EINTR)
        continue;
    return descriptor;
}

void folder_unlock(FolderLock lock)
{
    flock(lock, LOCK_UN);
    close(lock);
}
