/* The three files of an open database, and whether something other than SQLite has changed them. */
#ifndef DB_SQLITE_FILESET_H
#define DB_SQLITE_FILESET_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>

typedef enum {
    MEMBER_DATABASE,
    MEMBER_LOG,
    MEMBER_INDEX,
    MEMBERS
} Member;

typedef enum {
    HARM_NONE,
    HARM_DELETED, /* or moved away */
    HARM_REPLACED,
    HARM_OVERWRITTEN,
    HARM_MODIFIED /* Its time of change says so, but no changed byte was found. */
} Harm;

typedef struct {
    Harm harm;
    Member member;
} Damage;

/* The start of the log's index, as SQLite's "WAL-mode File Format" gives it. */
typedef struct {
    struct {
        uint32_t version, unused, commits;
        uint8_t initialised, big_endian_sums;
        uint16_t page_size;
        uint32_t frames, pages, frame_sum[2], salt[2], sum[2];
    } copies[2];
    uint32_t frames_copied, read_marks[5], locks[2], frames_attempted, padding;
} LogIndex;

typedef struct {
    char *paths[MEMBERS];
    int descriptors[MEMBERS]; /* for reading; -1 for the log and the index where there is no log */
    uint32_t commits;         /* the highest count seen */
    /* The database's file when it was last seen with no checkpoint under way. */
    GBytes *start; /* its first bytes; NULL until then */
    struct stat status;
    LogIndex index;
} FileSet;

/* Opens the files of a database that SQLite has open. `log` is the log's path, or NULL if it has
 * none. Returns false with errno set on failure. Close the set in either case. */
bool fileset_open(FileSet *files, const char *database, const char *log);
void fileset_close(FileSet *files);

/* Returns the first damage found, looking at the database before its log. */
Damage fileset_check(FileSet *files);
/* Whether the member's path still names the file that is open. */
bool fileset_is_in_place(const FileSet *files, Member member);
/* Whether the file at the log's path is still the log that this program has been using. */
bool fileset_has_own_log(const FileSet *files);
/* Takes the database's file as it is now for sound, after this program has written to it. */
void fileset_accept(FileSet *files);

/* For a database that is about to be opened: whether a running program still uses an earlier set of
 * files, of which some have been deleted or replaced. It waits a few seconds before it says so. */
bool fileset_is_split(const char *database);

#endif
