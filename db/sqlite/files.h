/* File operations for backups and restores: files that appear whole or not at all, and the lock on
 * a database's folder. Only db/ includes this header. */
#ifndef DB_SQLITE_FILES_H
#define DB_SQLITE_FILES_H

#include <glib.h>
#include <stdbool.h>

/* The suffixes that SQLite adds to a database's name for the files beside it, followed by NULL. */
extern const char *const sqlite_suffixes[];

/* Sets `error` to a STORE_ERROR_IO that reads "cannot VERB PATH: " and then the text for errno. It
 * always returns false. */
bool files_fail(GError **error, const char *verb, const char *path);

/* Returns true if `path` followed by `suffix` names anything, even a dangling symbolic link. */
bool files_exist(const char *path, const char *suffix);

/* Returns a path that is not taken, made of `stem`, the UTC time, a count if one is needed, and
 * `suffix`. The caller frees it. */
char *files_dated_name(const char *stem, const char *suffix);

/* Gives the file `from` the second name `to`, which must not be taken. On a file system without
 * hard links, it moves the file instead. Returns false with `error` set on failure. */
bool files_link(const char *from, const char *to, GError **error);

/* The path of a temporary file that is being written. */
typedef char *Draft;

/* Makes an empty draft beside `target`. As far as possible, it gets the owner and the permissions
 * of the file `model`. Returns the draft, which the caller frees with draft_free(), or NULL with
 * `error` set. */
Draft draft_new(const char *target, const char *model, GError **error);

/* Syncs the draft to disk, and gives it the name `target`. Returns false with `error` set on
 * failure. It fails if that name is taken, unless `replace` is true. The caller still frees the
 * draft. */
bool draft_publish(const char *draft, const char *target, bool replace, GError **error);

/* Removes the draft's temporary name and any SQLite files beside it, and frees the path. A file
 * that was published stays. */
void draft_free(Draft draft);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(Draft, draft_free, NULL)

/* A lock on a database's folder. It is shared while a database is being opened, and exclusive while
 * one is being replaced. So no program can get the old file together with the new file's log. */
typedef int FolderLock;

/* Waits for the lock on the folder that really holds `file`. Returns the lock, which the caller
 * ends with folder_unlock(), or -1 if the folder cannot be opened. If the file system has no such
 * locks, the result locks nothing. */
FolderLock folder_lock(const char *file, bool exclusive);

/* Ends a lock that is not -1. */
void folder_unlock(FolderLock lock);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(FolderLock, folder_unlock, -1)

#endif
