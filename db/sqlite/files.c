#include "db/sqlite/files.h"

#include "db/store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

const char *const files_beside[] = {"-wal", "-journal", "-shm", NULL};

bool files_fail(GError **error, const char *act, const char *path)
{
    g_set_error(error, STORE_ERROR, STORE_ERROR_IO, "cannot %s %s: %s", act, path,
                g_strerror(errno));
    return false;
}

bool files_exist(const char *path, const char *suffix)
{
    g_autofree char *name = g_strconcat(path, suffix, NULL);
    return lstat(name, &(struct stat){0}) == 0;
}

char *files_dated(const char *stem, const char *suffix)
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
    return link(from, to) == 0 ||
           ((errno == EPERM || errno == ENOTSUP) && !files_exist(to, "") &&
            rename(from, to) == 0) ||
           files_fail(error, "make", to);
}

bool files_sync(const char *path, GError **error)
{
    const int handle = open(path, O_RDONLY | O_CLOEXEC);
    /* Some network file systems sync no folders. */
    const bool synced =
        (handle >= 0 && (fsync(handle) == 0 || errno == EINVAL)) || files_fail(error, "sync", path);
    if (handle >= 0)
        close(handle);
    return synced;
}

Draft draft_new(const char *target, const char *model, GError **error)
{
    g_autofree char *draft = g_strconcat(target, ".partial-XXXXXX", NULL);
    const int handle = g_mkstemp_full(draft, O_RDWR | O_CLOEXEC, 0600);
    if (handle < 0) {
        files_fail(error, "write", target);
        return NULL;
    }
    /* As far as this user and this file system allow. */
    struct stat like;
    if (stat(model, &like) == 0) {
        if (fchown(handle, like.st_uid, like.st_gid) != 0 &&
            fchown(handle, (uid_t)-1, like.st_gid) != 0)
            like.st_mode &= ~(mode_t)S_IRWXG;
        fchmod(handle, (like.st_mode & 0666) | 0600);
    }
    close(handle);
    return g_steal_pointer(&draft);
}

bool draft_publish(const char *draft, const char *target, bool replace, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(target);
    return files_sync(draft, error) &&
           (replace ? rename(draft, target) == 0 || files_fail(error, "replace", target)
                    : files_link(draft, target, error)) &&
           files_sync(folder, error);
}

void draft_free(Draft draft)
{
    unlink(draft);
    for (const char *const *suffix = files_beside; *suffix; suffix++) {
        g_autofree char *name = g_strconcat(draft, *suffix, NULL);
        unlink(name);
    }
    g_free(draft);
}

FolderLock folder_lock(const char *file, bool exclusive)
{
    g_autofree char *real = realpath(file, NULL), *folder = g_path_get_dirname(real ? real : file);
    const int handle = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    while (handle >= 0 && flock(handle, exclusive ? LOCK_EX : LOCK_SH) != 0 && errno == EINTR)
        continue;
    return handle;
}

void folder_unlock(FolderLock lock)
{
    flock(lock, LOCK_UN);
    close(lock);
}
