#include "tests/support/disk.h"

#include <glib.h>
#include <sqlite3.h>

/* Our copy of one set of SQLite's file methods. SQLite has one set for databases, and another for
 * the files that it does not lock. Each gets one copy for logs and one for other files. */
typedef struct {
    sqlite3_io_methods own;
    const sqlite3_io_methods *real;
    bool is_log;
} Methods;

static sqlite3_vfs *real_disk, test_disk;
static Methods kinds[4];
static DiskLog seen;
static int failing_call = -1;
static DiskFault fault;
static bool lasting;

static const Methods *methods_of(const sqlite3_file *file)
{
    return (const Methods *)file->pMethods;
}

/* Counts a call, and returns true if it must fail. */
static bool fails(void)
{
    const int call = seen.calls++;
    const bool still_broken = lasting && seen.failed > 0;
    if (call != failing_call && !still_broken)
        return false;
    seen.failed++;
    return true;
}

static int failure(int io_error)
{
    return fault == DISK_FULL ? SQLITE_FULL : io_error;
}

static int write_file(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 at)
{
    if (methods_of(file)->is_log)
        seen.unsynced++;
    if (!fails())
        return methods_of(file)->real->xWrite(file, bytes, size, at);
    if (fault == DISK_IO_ERROR && seen.failed == 1)
        methods_of(file)->real->xWrite(file, bytes, size / 2, at);
    return failure(SQLITE_IOERR_WRITE);
}

static int sync_file(sqlite3_file *file, int flags G_GNUC_UNUSED)
{
    if (fails())
        return failure(SQLITE_IOERR_FSYNC);
    if (methods_of(file)->is_log)
        seen.unsynced = 0;
    return SQLITE_OK;
}

static int truncate_file(sqlite3_file *file, sqlite3_int64 size)
{
    return fails() ? failure(SQLITE_IOERR_TRUNCATE) : methods_of(file)->real->xTruncate(file, size);
}

static int map_index(sqlite3_file *file, int page, int size, int extend, void volatile **at)
{
    *at = NULL;
    if (extend && fails())
        return failure(SQLITE_IOERR_SHMSIZE);
    return methods_of(file)->real->xShmMap(file, page, size, extend, at);
}

static int open_file(sqlite3_vfs *disk G_GNUC_UNUSED, const char *name, sqlite3_file *file,
                     int flags, int *granted)
{
    const int result = real_disk->xOpen(real_disk, name, file, flags, granted);
    if (result != SQLITE_OK)
        return result;
    const bool is_log = flags & SQLITE_OPEN_WAL;
    Methods *kind = kinds;
    while (kind->real && (kind->real != file->pMethods || kind->is_log != is_log))
        g_assert_cmpuint(++kind - kinds, <, G_N_ELEMENTS(kinds));
    *kind = (Methods){*file->pMethods, file->pMethods, is_log};
    kind->own.xWrite = write_file;
    kind->own.xSync = sync_file;
    kind->own.xTruncate = truncate_file;
    kind->own.xShmMap = kind->real->xShmMap ? map_index : NULL;
    file->pMethods = &kind->own;
    return SQLITE_OK;
}

void disk_install(void)
{
    real_disk = sqlite3_vfs_find(NULL);
    test_disk = *real_disk;
    test_disk.zName = "test";
    test_disk.xOpen = open_file;
    sqlite3_vfs_register(&test_disk, 1);
}

void disk_fail(int call, DiskFault kind, bool from_then_on)
{
    seen = (DiskLog){0};
    failing_call = call;
    fault = kind;
    lasting = from_then_on;
}

void disk_repair(void)
{
    disk_fail(-1, DISK_FULL, false);
}

DiskLog disk_log(void)
{
    return seen;
}
