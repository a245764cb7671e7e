/* The three files of an open database, and whether anything other than SQLite has changed them.
 * Only db/ includes this header. The caller keeps two threads from using one FileSet at once. */
#ifndef DB_SQLITE_FILESET_H
#define DB_SQLITE_FILESET_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>

typedef enum {
    ROLE_DATABASE,
    ROLE_LOG,   /* the write-ahead log, NAME-wal */
    ROLE_INDEX, /* the index of the log, NAME-shm */
    ROLES
} FileRole;

typedef enum {
    DAMAGE_NONE,
    DAMAGE_DELETED,     /* The file was deleted or moved away. */
    DAMAGE_REPLACED,    /* Its path now names another file. */
    DAMAGE_OVERWRITTEN, /* Its content has changed. */
    DAMAGE_MODIFIED     /* Its modification time has changed, and its content may have. */
} DamageKind;

typedef struct {
    DamageKind kind;
    FileRole role;
} Damage;

/* The start of the log's index, as SQLite's document "WAL-mode File Format" gives it. */
typedef struct {
    struct {
        uint32_t version, unused, commits;
        uint8_t initialised, big_endian_sums;
        uint16_t page_size;
        uint32_t frames, pages, frame_sum[2], salt[2], sum[2];
    } copies[2];
    uint32_t frames_copied, read_marks[5], locks[2], frames_attempted, padding;
} LogIndex;

/* How the database's own file looked at a moment when no checkpoint was running. */
typedef struct {
    GBytes *start; /* These are its first bytes. It is NULL until a baseline has been taken. */
    struct stat status;
    LogIndex index;
} FileBaseline;

typedef struct {
    /* For a database without a log, the log and the index have the path NULL and descriptor -1. */
    char *paths[ROLES];
    int descriptors[ROLES];
    uint32_t commits; /* This is the index's count of commits at the last check. */
    FileBaseline baseline;
} FileSet;

/* Opens, for reading, the files of a database that SQLite has open. `log` is the path of its log,
 * or NULL if it has none. Returns false with errno set on failure. The caller closes the set in
 * either case. */
bool fileset_open(FileSet *files, const char *database, const char *log);

/* Closes the files, and frees what the set holds. */
void fileset_close(FileSet *files);

/* Returns the first damage that it finds, or a Damage of the kind DAMAGE_NONE. It checks the
 * database before the log. A check that a running writer or checkpoint prevents is left for the
 * next call. */
Damage fileset_check(FileSet *files);

/* Returns true if the path for that role still names the file that is open. */
bool fileset_is_in_place(const FileSet *files, FileRole role);

/* Returns true if the file at the log's path is still the log that this program has been using. */
bool fileset_has_own_log(const FileSet *files);

/* Takes the database's file as it is now for the undamaged state. Call it after opening the set,
 * and after this program has made a checkpoint. */
void fileset_reset_baseline(FileSet *files);

/* Returns true if a running program still uses an earlier set of that database's files, of which
 * some have been deleted or replaced. Opening the database then would give it two histories. It
 * waits about three seconds before it returns true. */
bool fileset_is_split(const char *database);

#endif
