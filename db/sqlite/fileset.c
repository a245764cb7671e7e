#include "db/sqlite/fileset.h"

#include "db/sqlite/locks.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LOG_HEADER_SIZE = 32,
    FRAME_HEADER_SIZE = 24,
    INDEX_LEAST_SIZE = 32768,
    START_SIZE = 1 << 20, /* how much of the database is compared byte by byte */
    /* A program that opens or closes a database holds only some of its locks for a moment. */
    SPLIT_LOOKS = 150,
    SPLIT_NAP_US = 20000
};

G_STATIC_ASSERT(sizeof(LogIndex) == 136);

static int open_to_read(const char *path)
{
    return open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

static char *index_beside(const char *log)
{
    return g_strdup_printf("%.*s-shm", (int)(strlen(log) - strlen("-wal")), log);
}

bool fileset_open(FileSet *files, const char *database, const char *log)
{
    /* Where SQLite may not write the index, it keeps one in memory, and only reads. */
    g_autofree char *index = log ? index_beside(log) : NULL;
    struct stat status;
    if (index && stat(index, &status) == 0 && status.st_size < INDEX_LEAST_SIZE)
        log = NULL;
    *files = (FileSet){.paths = {g_strdup(database), g_strdup(log), log ? g_strdup(index) : NULL},
                       .descriptors = {-1, -1, -1}};
    for (int member = 0; member < MEMBERS && files->paths[member]; member++) {
        files->descriptors[member] = open_to_read(files->paths[member]);
        if (files->descriptors[member] < 0)
            return false;
    }
    return true;
}

void fileset_close(FileSet *files)
{
    for (int member = 0; member < MEMBERS; member++) {
        if (files->descriptors[member] >= 0)
            close(files->descriptors[member]);
        g_free(files->paths[member]);
    }
    g_bytes_unref(files->start);
}

static Harm check_name(const FileSet *files, Member member)
{
    struct stat named, held;
    if (stat(files->paths[member], &named) != 0)
        return errno == ENOENT || errno == ENOTDIR ? HARM_DELETED : HARM_NONE;
    const bool same = fstat(files->descriptors[member], &held) == 0 &&
                      named.st_dev == held.st_dev && named.st_ino == held.st_ino;
    return same ? HARM_NONE : HARM_REPLACED;
}

bool fileset_is_in_place(const FileSet *files, Member member)
{
    return files->paths[member] && check_name(files, member) == HARM_NONE;
}

/* Returns false while a writer is changing the index. */
static bool read_index(const FileSet *files, LogIndex *index)
{
    return pread(files->descriptors[MEMBER_INDEX], index, sizeof *index, 0) == sizeof *index &&
           index->copies[0].initialised &&
           memcmp(&index->copies[0], &index->copies[1], sizeof index->copies[0]) == 0;
}

/* The index knows the salt and the checksum of the log's last frame, which depends on all others.
 */
static bool log_matches(const FileSet *files, const LogIndex *index)
{
    const uint32_t frames = index->copies[0].frames;
    if (frames == 0)
        return true;
    const off_t page_size = index->copies[0].page_size == 1 ? 65536 : index->copies[0].page_size,
                end = LOG_HEADER_SIZE + frames * (FRAME_HEADER_SIZE + page_size);
    const int log = files->descriptors[MEMBER_LOG];
    uint32_t header[LOG_HEADER_SIZE / 4], frame[FRAME_HEADER_SIZE / 4];
    const bool matches =
        lseek(log, 0, SEEK_END) >= end && pread(log, header, sizeof header, 0) == sizeof header &&
        pread(log, frame, sizeof frame, end - page_size - FRAME_HEADER_SIZE) == sizeof frame &&
        memcmp(header + 4, index->copies[0].salt, sizeof index->copies[0].salt) == 0 &&
        GUINT32_FROM_BE(frame[4]) == index->copies[0].frame_sum[0] &&
        GUINT32_FROM_BE(frame[5]) == index->copies[0].frame_sum[1];
    /* A writer may have started the log again meanwhile. */
    LogIndex again;
    return matches || !read_index(files, &again) ||
           memcmp(&again.copies[0], &index->copies[0], sizeof again.copies[0]) != 0;
}

bool fileset_has_own_log(const FileSet *files)
{
    LogIndex index;
    return fileset_is_in_place(files, MEMBER_LOG) &&
           (!read_index(files, &index) || log_matches(files, &index));
}

static GBytes *read_start(const FileSet *files, off_t file_size)
{
    const size_t size = MIN(file_size, START_SIZE);
    void *bytes = g_malloc(size);
    const ssize_t got = pread(files->descriptors[MEMBER_DATABASE], bytes, size, 0);
    return g_bytes_new_take(bytes, MAX(got, 0));
}

/* Byte 18 of the header is 2 in a database that has a log. A backup has 1 there. */
static bool starts_database_with_log(const uint8_t *bytes, ssize_t size)
{
    return size > 18 && memcmp(bytes, "SQLite format 3", 16) == 0 && bytes[18] == 2;
}

static bool is_unchanged(const struct stat *a, const struct stat *b)
{
    return a->st_size == b->st_size && a->st_mtim.tv_sec == b->st_mtim.tv_sec &&
           a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

static bool no_checkpoint_between(const LogIndex *a, const LogIndex *b)
{
    return a->frames_copied == b->frames_copied && a->frames_attempted == b->frames_attempted &&
           memcmp(a->copies[0].salt, b->copies[0].salt, sizeof a->copies[0].salt) == 0;
}

/* Only a checkpoint writes to the database's own file, and each leaves a trace in the index. Call
 * this with checkpoints locked out. */
static Harm compare_database(FileSet *files)
{
    struct stat status;
    LogIndex index;
    if (fstat(files->descriptors[MEMBER_DATABASE], &status) != 0 || !read_index(files, &index))
        return HARM_NONE;
    if (files->start && is_unchanged(&status, &files->status)) {
        files->index = index;
        return HARM_NONE;
    }
    g_autoptr(GBytes) start = read_start(files, status.st_size);
    if (!starts_database_with_log(g_bytes_get_data(start, NULL), (ssize_t)g_bytes_get_size(start)))
        return HARM_OVERWRITTEN;
    if (files->start && no_checkpoint_between(&index, &files->index)) {
        const bool differs =
            status.st_size != files->status.st_size || !g_bytes_equal(start, files->start);
        /* A checkpoint that fails twice at the same place leaves no new trace. */
        if (differs && index.frames_attempted == index.frames_copied)
            return HARM_OVERWRITTEN;
        if (differs || status.st_size > START_SIZE)
            return HARM_MODIFIED;
    }
    g_bytes_unref(files->start);
    files->start = g_steal_pointer(&start);
    files->status = status;
    files->index = index;
    return HARM_NONE;
}

static Harm check_database(FileSet *files, const LogIndex *index)
{
    struct stat status;
    if (files->start && fstat(files->descriptors[MEMBER_DATABASE], &status) == 0 &&
        is_unchanged(&status, &files->status) && no_checkpoint_between(index, &files->index))
        return HARM_NONE;
    if (!locks_share(files->descriptors[MEMBER_INDEX], LOCK_BYTE_CHECKPOINT))
        return HARM_NONE;
    const Harm harm = compare_database(files);
    locks_release(files->descriptors[MEMBER_INDEX], LOCK_BYTE_CHECKPOINT);
    return harm;
}

Damage fileset_check(FileSet *files)
{
    Damage damage = {check_name(files, MEMBER_DATABASE), MEMBER_DATABASE};
    if (damage.harm || !files->paths[MEMBER_LOG])
        return damage;
    /* SQLite maps the index into memory, and would crash on one that has been cut short. */
    if (lseek(files->descriptors[MEMBER_INDEX], 0, SEEK_END) < INDEX_LEAST_SIZE)
        return (Damage){HARM_OVERWRITTEN, MEMBER_INDEX};
    LogIndex index;
    const bool steady = read_index(files, &index);
    /* The count of commits only rises, unless older copies of the files were put back. */
    if (steady && files->commits && (int32_t)(index.copies[0].commits - files->commits) < 0)
        return (Damage){HARM_OVERWRITTEN, MEMBER_INDEX};
    if (steady) {
        files->commits = index.copies[0].commits;
        damage.harm = check_database(files, &index);
    }
    if (!damage.harm && steady && !log_matches(files, &index))
        return (Damage){HARM_OVERWRITTEN, MEMBER_LOG};
    for (Member member = MEMBER_LOG; member < MEMBERS && !damage.harm; member++)
        damage = (Damage){check_name(files, member), member};
    return damage;
}

void fileset_accept(FileSet *files)
{
    g_bytes_unref(g_steal_pointer(&files->start));
    fileset_check(files);
}

/* A program that has a database with a log open holds a shared lock on it and one on its index. */
static bool looks_split(const char *database, const char *log, const char *index)
{
    const int database_file = open_to_read(database), index_file = open_to_read(index);
    const bool index_known = index_file >= 0 || errno == ENOENT;
    uint8_t header[20];
    const bool database_used =
                   locks_is_shared(database_file, LOCK_BYTE_DATABASE_OPEN) &&
                   starts_database_with_log(header, pread(database_file, header, sizeof header, 0)),
               index_used = locks_is_shared(index_file, LOCK_BYTE_INDEX_OPEN);
    if (database_file >= 0)
        close(database_file);
    if (index_file >= 0)
        close(index_file);
    if (!index_known || (database_file < 0 && access(database, F_OK) == 0))
        return false;
    return database_used != index_used || (database_used && access(log, F_OK) != 0);
}

bool fileset_is_split(const char *database)
{
    g_autofree char *real = realpath(database, NULL),
                    *log = g_strconcat(real ? real : database, "-wal", NULL),
                    *index = index_beside(log);
    for (int looks = 0; looks < SPLIT_LOOKS; looks++, g_usleep(SPLIT_NAP_US)) {
        if (!looks_split(database, log, index))
            return false;
    }
    return true;
}
