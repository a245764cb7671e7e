/* SQLite counts the locks of all its connections to a file together, and may take a lock through
 * one descriptor and end it through another. So all locks on one file go through one descriptor
 * here. */

/* SQLite is built with 64-bit offsets, and its `struct flock` must be ours. */
#undef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64 // NOLINT(bugprone-reserved-identifier)
#define _GNU_SOURCE          // NOLINT(bugprone-reserved-identifier)
#include "db/sqlite/locks.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

/* The descriptor through which all locks on one file are held. */
typedef struct {
    dev_t device;
    ino_t inode;
    int descriptor;
} Holder;

/* The mutex protects the list. */
static GSList *holders;
static GMutex mutex;

static Holder *find_holder(const struct stat *file)
{
    for (const GSList *item = holders; item; item = item->next) {
        Holder *holder = item->data;
        if (holder->device == file->st_dev && holder->inode == file->st_ino)
            return holder;
    }
    return NULL;
}

/* Returns the descriptor that holds the file's locks, or -1 with errno set. */
static int holding_descriptor(int descriptor)
{
    struct stat file;
    if (fstat(descriptor, &file) != 0)
        return -1;
    const Holder *known = find_holder(&file);
    if (known)
        return known->descriptor;
    const Holder holder = {.device = file.st_dev,
                           .inode = file.st_ino,
                           .descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)};
    if (holder.descriptor >= 0)
        holders = g_slist_prepend(holders, g_memdup2(&holder, sizeof holder));
    return holder.descriptor;
}

static int sqlite_fcntl(int descriptor, int command, ...)
{
    va_list arguments;
    va_start(arguments, command);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (command != F_SETLK && command != F_SETLKW && command != F_GETLK)
        return fcntl(descriptor, command, argument);
    struct flock *lock = argument;
    lock->l_pid = 0;
    g_mutex_lock(&mutex);
    const int holder = holding_descriptor(descriptor);
    /* Even F_SETLKW must not wait while the mutex is held. SQLite's busy handler tries again. */
    const int ofd_command = command == F_GETLK ? F_OFD_GETLK : F_OFD_SETLK;
    const int result = holder < 0 ? -1 : fcntl(holder, ofd_command, lock);
    const int cause = errno;
    g_mutex_unlock(&mutex);
    errno = cause;
    return result;
}

/* SQLite closes a descriptor only when it wants no lock on that file any more. The locks are ended
 * explicitly, because closing is not enough while a child process shares the descriptor between its
 * fork and its exec. */
static int sqlite_close(int descriptor)
{
    struct stat file;
    g_mutex_lock(&mutex);
    Holder *holder = fstat(descriptor, &file) == 0 ? find_holder(&file) : NULL;
    if (holder) {
        fcntl(holder->descriptor, F_OFD_SETLK, &(struct flock){.l_type = F_UNLCK});
        close(holder->descriptor);
        holders = g_slist_remove(holders, holder);
        g_free(holder);
    }
    g_mutex_unlock(&mutex);
    return close(descriptor);
}

static void replace_system_call(sqlite3_vfs *files, const char *name, sqlite3_syscall_ptr call)
{
    if (!files || files->xSetSystemCall(files, name, call) != SQLITE_OK)
        g_error("this build of SQLite does not let its file locks be made safe");
}

void locks_install(void)
{
    static sqlite3_vfs *installed;
    if (!g_once_init_enter(&installed))
        return;
    sqlite3_vfs *files = sqlite3_vfs_find("unix");
    replace_system_call(files, "fcntl", (sqlite3_syscall_ptr)sqlite_fcntl);
    replace_system_call(files, "close", (sqlite3_syscall_ptr)sqlite_close);
    g_once_init_leave(&installed, files);
}

static struct flock one_byte(short type, int64_t byte)
{
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

bool locks_share(int descriptor, int64_t byte)
{
    struct flock lock = one_byte(F_RDLCK, byte);
    return fcntl(descriptor, F_OFD_SETLK, &lock) == 0;
}

void locks_release(int descriptor, int64_t byte)
{
    struct flock lock = one_byte(F_UNLCK, byte);
    fcntl(descriptor, F_OFD_SETLK, &lock);
}

bool locks_is_shared(int descriptor, int64_t byte)
{
    struct flock lock = one_byte(F_WRLCK, byte);
    return fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type == F_RDLCK;
}
