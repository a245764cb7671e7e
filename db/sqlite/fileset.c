#include "db/sqlite/fileset.h"

#include "db/sqlite/locks.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* These come from SQLite's documents "Database File Format" and "WAL-mode File Format". */
#define DATABASE_MAGIC "SQLite format 3"
enum {
    WRITE_VERSION_OFFSET = 18,
    WRITE_VERSION_WITH_LOG = 2, /* A backup has no log, and has 1 there. */
    MAX_PAGE_SIZE = 65536,      /* The index writes this size as 1. */
    MIN_INDEX_SIZE = 32768
};

/* The numbers in these two headers are big-endian. */
typedef struct {
    uint32_t magic, version, page_size, checkpoints, salt[2], sum[2];
} LogHeader;

typedef struct {
    uint32_t page, pages_after_commit, salt[2], sum[2];
} FrameHeader;

G_STATIC_ASSERT(sizeof(LogHeader) == 32);
G_STATIC_ASSERT(sizeof(FrameHeader) == 24);
G_STATIC_ASSERT(sizeof(LogIndex) == 136);

enum {
    /* This much of the database is compared byte by byte, which bounds the cost of a check. */
    BASELINE_SIZE = 1 << 20,
    /* A program that opens or closes a database holds only some of its locks for a moment. So the
     * files count as split only if they stay so for three seconds. */
    SPLIT_POLLS = 150,
    SPLIT_POLL_US = 20000
};

static int open_to_read(const char *path)
{
    return open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

static bool read_exactly(int descriptor, void *data, size_t size, off_t offset)
{
    return pread(descriptor, data, size, offset) == (ssize_t)size;
}

static char *index_path_of(const char *log)
{
    return g_strdup_printf("%.*s-shm", (int)(strlen(log) - strlen("-wal")), log);
}

/* Where SQLite may not write the index, it keeps one in memory and only reads the database. The
 * file of the index is then too short to be in use. */
static bool index_is_in_memory(const char *index)
{
    struct stat status;
    return stat(index, &status) == 0 && status.st_size < MIN_INDEX_SIZE;
}

bool fileset_open(FileSet *files, const char *database, const char *log)
{
    *files = (FileSet){.paths[ROLE_DATABASE] = g_strdup(database), .descriptors = {-1, -1, -1}};
    g_autofree char *index = log ? index_path_of(log) : NULL;
    if (index && !index_is_in_memory(index)) {
        files->paths[ROLE_LOG] = g_strdup(log);
        files->paths[ROLE_INDEX] = g_steal_pointer(&index);
    }
    for (int role = 0; role < ROLES; role++) {
        if (!files->paths[role])
            continue;
        files->descriptors[role] = open_to_read(files->paths[role]);
        if (files->descriptors[role] < 0)
            return false;
    }
    return true;
}

void fileset_close(FileSet *files)
{
    for (int role = 0; role < ROLES; role++) {
        if (files->descriptors[role] >= 0)
            close(files->descriptors[role]);
        g_free(files->paths[role]);
    }
    g_bytes_unref(files->baseline.start);
}

static DamageKind check_name(const FileSet *files, FileRole role)
{
    struct stat named, held;
    if (stat(files->paths[role], &named) != 0)
        return errno == ENOENT || errno == ENOTDIR ? DAMAGE_DELETED : DAMAGE_NONE;
    if (fstat(files->descriptors[role], &held) != 0)
        return DAMAGE_REPLACED;
    const bool same_file = named.st_dev == held.st_dev && named.st_ino == held.st_ino;
    return same_file ? DAMAGE_NONE : DAMAGE_REPLACED;
}

bool fileset_is_in_place(const FileSet *files, FileRole role)
{
    return files->paths[role] && check_name(files, role) == DAMAGE_NONE;
}

/* Returns false while a writer is changing the index, because its two copies differ then. */
static bool read_index(const FileSet *files, LogIndex *index)
{
    if (!read_exactly(files->descriptors[ROLE_INDEX], index, sizeof *index, 0))
        return false;
    return index->copies[0].initialised &&
           memcmp(&index->copies[0], &index->copies[1], sizeof index->copies[0]) == 0;
}

/* The index has the log's salt and the checksum of its last frame. That checksum depends on all
 * earlier frames, so these two identify the log. */
static bool log_has_last_frame(int log, const LogIndex *index)
{
    const off_t page_size =
        index->copies[0].page_size == 1 ? MAX_PAGE_SIZE : index->copies[0].page_size;
    const off_t frame_size = (off_t)sizeof(FrameHeader) + page_size;
    const off_t end = (off_t)sizeof(LogHeader) + index->copies[0].frames * frame_size;
    if (lseek(log, 0, SEEK_END) < end)
        return false;
    LogHeader header;
    FrameHeader frame;
    if (!read_exactly(log, &header, sizeof header, 0) ||
        !read_exactly(log, &frame, sizeof frame, end - frame_size))
        return false;
    return memcmp(header.salt, index->copies[0].salt, sizeof header.salt) == 0 &&
           GUINT32_FROM_BE(frame.sum[0]) == index->copies[0].frame_sum[0] &&
           GUINT32_FROM_BE(frame.sum[1]) == index->copies[0].frame_sum[1];
}

static bool log_matches(const FileSet *files, const LogIndex *index)
{
    if (index->copies[0].frames == 0 || log_has_last_frame(files->descriptors[ROLE_LOG], index))
        return true;
    /* A writer may have started the log again meanwhile. A mismatch counts only if the index has
     * stayed the same. */
    LogIndex again;
    if (!read_index(files, &again))
        return true;
    return memcmp(&again.copies[0], &index->copies[0], sizeof again.copies[0]) != 0;
}

bool fileset_has_own_log(const FileSet *files)
{
    if (!fileset_is_in_place(files, ROLE_LOG))
        return false;
    LogIndex index;
    return !read_index(files, &index) || log_matches(files, &index);
}

static GBytes *read_start(const FileSet *files, off_t file_size)
{
    const size_t size = MIN(file_size, BASELINE_SIZE);
    void *bytes = g_malloc(size);
    const ssize_t got = pread(files->descriptors[ROLE_DATABASE], bytes, size, 0);
    return g_bytes_new_take(bytes, MAX(got, 0));
}

static bool is_header_with_log(const uint8_t *bytes, ssize_t size)
{
    if (size <= WRITE_VERSION_OFFSET)
        return false;
    return memcmp(bytes, DATABASE_MAGIC, sizeof DATABASE_MAGIC) == 0 &&
           bytes[WRITE_VERSION_OFFSET] == WRITE_VERSION_WITH_LOG;
}

/* Returns true if there is a baseline, and the file still has its size and modification time. */
static bool status_matches(const FileBaseline *baseline, const struct stat *status)
{
    if (!baseline->start)
        return false;
    return status->st_size == baseline->status.st_size &&
           status->st_mtim.tv_sec == baseline->status.st_mtim.tv_sec &&
           status->st_mtim.tv_nsec == baseline->status.st_mtim.tv_nsec;
}

static bool had_checkpoint_since(const FileBaseline *baseline, const LogIndex *index)
{
    const LogIndex *then = &baseline->index;
    return index->frames_copied != then->frames_copied ||
           index->frames_attempted != then->frames_attempted ||
           memcmp(index->copies[0].salt, then->copies[0].salt, sizeof then->copies[0].salt) != 0;
}

/* Judges a file whose size or modification time has changed although no checkpoint has run. */
static DamageKind judge_unexplained_change(const FileBaseline *then, const FileBaseline *now)
{
    const bool differs =
        now->status.st_size != then->status.st_size || !g_bytes_equal(now->start, then->start);
    if (differs) {
        /* A checkpoint that fails twice at the same place leaves no new trace in the index. So the
         * change is certainly foreign only if the last checkpoint was complete. */
        const bool complete = now->index.frames_attempted == now->index.frames_copied;
        return complete ? DAMAGE_OVERWRITTEN : DAMAGE_MODIFIED;
    }
    /* The start is the same. A larger file may have changed further on. */
    return now->status.st_size > BASELINE_SIZE ? DAMAGE_MODIFIED : DAMAGE_NONE;
}

/* Only a checkpoint writes to the database's own file, and each checkpoint leaves a trace in the
 * index. If the file is undamaged, this takes a new baseline. The caller locks checkpoints out. */
static DamageKind compare_with_baseline(FileSet *files)
{
    FileBaseline *baseline = &files->baseline;
    FileBaseline now = {0};
    if (fstat(files->descriptors[ROLE_DATABASE], &now.status) != 0 ||
        !read_index(files, &now.index))
        return DAMAGE_NONE;
    if (status_matches(baseline, &now.status)) {
        baseline->index = now.index;
        return DAMAGE_NONE;
    }
    g_autoptr(GBytes) start = read_start(files, now.status.st_size);
    now.start = start;
    if (!is_header_with_log(g_bytes_get_data(start, NULL), (ssize_t)g_bytes_get_size(start)))
        return DAMAGE_OVERWRITTEN;
    if (baseline->start && !had_checkpoint_since(baseline, &now.index)) {
        const DamageKind kind = judge_unexplained_change(baseline, &now);
        if (kind != DAMAGE_NONE)
            return kind;
    }
    g_bytes_unref(baseline->start);
    *baseline = now;
    baseline->start = g_steal_pointer(&start);
    return DAMAGE_NONE;
}

static DamageKind check_database(FileSet *files, const LogIndex *index)
{
    /* Mostly nothing has changed, and then no lock is needed. */
    struct stat status;
    const bool same_status = fstat(files->descriptors[ROLE_DATABASE], &status) == 0 &&
                             status_matches(&files->baseline, &status);
    if (same_status && !had_checkpoint_since(&files->baseline, index))
        return DAMAGE_NONE;
    if (!locks_share(files->descriptors[ROLE_INDEX], LOCK_BYTE_CHECKPOINT))
        return DAMAGE_NONE;
    const DamageKind kind = compare_with_baseline(files);
    locks_release(files->descriptors[ROLE_INDEX], LOCK_BYTE_CHECKPOINT);
    return kind;
}

static Damage check_contents(FileSet *files)
{
    /* SQLite maps the index into memory, and would crash on one that has been cut short. */
    if (lseek(files->descriptors[ROLE_INDEX], 0, SEEK_END) < MIN_INDEX_SIZE)
        return (Damage){DAMAGE_OVERWRITTEN, ROLE_INDEX};
    LogIndex index;
    if (!read_index(files, &index))
        return (Damage){.kind = DAMAGE_NONE};
    /* The count of commits only rises, unless older copies of the files were put back. The signed
     * difference allows for a count that wraps round. */
    if (files->commits && (int32_t)(index.copies[0].commits - files->commits) < 0)
        return (Damage){DAMAGE_OVERWRITTEN, ROLE_INDEX};
    files->commits = index.copies[0].commits;
    const DamageKind kind = check_database(files, &index);
    if (kind != DAMAGE_NONE)
        return (Damage){kind, ROLE_DATABASE};
    if (!log_matches(files, &index))
        return (Damage){DAMAGE_OVERWRITTEN, ROLE_LOG};
    return (Damage){.kind = DAMAGE_NONE};
}

Damage fileset_check(FileSet *files)
{
    Damage damage = {check_name(files, ROLE_DATABASE), ROLE_DATABASE};
    if (damage.kind != DAMAGE_NONE || !files->paths[ROLE_LOG])
        return damage;
    damage = check_contents(files);
    if (damage.kind != DAMAGE_NONE)
        return damage;
    damage = (Damage){check_name(files, ROLE_LOG), ROLE_LOG};
    if (damage.kind != DAMAGE_NONE)
        return damage;
    return (Damage){check_name(files, ROLE_INDEX), ROLE_INDEX};
}

void fileset_reset_baseline(FileSet *files)
{
    g_bytes_unref(g_steal_pointer(&files->baseline.start));
    fileset_check(files);
}

typedef enum {
    USE_UNKNOWN, /* The file exists, but cannot be opened. */
    USE_NONE,
    USE_OPEN /* A program has the file open as part of a database with a log. */
} FileUse;

static FileUse database_use(const char *path)
{
    const int file = open_to_read(path);
    if (file < 0)
        return access(path, F_OK) == 0 ? USE_UNKNOWN : USE_NONE;
    uint8_t header[WRITE_VERSION_OFFSET + 1];
    const bool in_use = locks_is_shared(file, LOCK_BYTE_DATABASE_OPEN) &&
                        is_header_with_log(header, pread(file, header, sizeof header, 0));
    close(file);
    return in_use ? USE_OPEN : USE_NONE;
}

static FileUse index_use(const char *path)
{
    const int file = open_to_read(path);
    if (file < 0)
        return errno == ENOENT ? USE_NONE : USE_UNKNOWN;
    const bool in_use = locks_is_shared(file, LOCK_BYTE_INDEX_OPEN);
    close(file);
    return in_use ? USE_OPEN : USE_NONE;
}

/* A program that uses a database with a log holds a shared lock on the database, and another on the
 * index. If only one of those files has its lock, the other has been deleted or replaced. */
static bool is_split_now(const char *database, const char *log, const char *index)
{
    const FileUse of_database = database_use(database);
    const FileUse of_index = index_use(index);
    if (of_database == USE_UNKNOWN || of_index == USE_UNKNOWN)
        return false;
    if (of_database != of_index)
        return true;
    return of_database == USE_OPEN && access(log, F_OK) != 0;
}

bool fileset_is_split(const char *database)
{
    g_autofree char *real = realpath(database, NULL);
    g_autofree char *log = g_strconcat(real ? real : database, "-wal", NULL);
    g_autofree char *index = index_path_of(log);
    for (int polls = 0; polls < SPLIT_POLLS; polls++) {
        if (!is_split_now(database, log, index))
            return false;
        g_usleep(SPLIT_POLL_US);
    }
    return true;
}
