/* The file system's part in backups: files that appear whole, and the lock on their folder. */
#ifndef DB_SQLITE_FILES_H
#define DB_SQLITE_FILES_H

#include <glib.h>
#include <stdbool.h>

/* What SQLite adds to a database's name for the files beside it. It ends in NULL. */
extern const char *const files_beside[];

/* Sets a STORE_ERROR_IO, "cannot ACT PATH: " and errno's words, and returns false. */
bool files_fail(GError **error, const char *act, const char *path);
/* Whether the name is taken, if only by a link that leads nowhere. */
bool files_exist(const char *path, const char *suffix);
/* `stem`, the UTC time and `suffix`, with a count if that name is taken. */
char *files_dated(const char *stem, const char *suffix);
/* Gives the file a second name, which must be free; or moves it where there are no hard links. */
bool files_link(const char *from, const char *to, GError **error);
/* Of a file, or a folder's entries. */
bool files_sync(const char *path, GError **error);

/* The path of a file being written. Clearing it removes the file, unless that is published. */
typedef char *Draft;
/* An empty one beside `target`, with the permissions of `model`. */
Draft draft_new(const char *target, const char *model, GError **error);
/* Syncs it, and names it `target`. */
bool draft_publish(const char *draft, const char *target, bool replace, GError **error);
void draft_free(Draft draft);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(Draft, draft_free, NULL)

/* Shared while a database is being opened, and exclusive while one is replaced, so that no program
 * gets the old file with the new one's log. -1 where the folder cannot be locked. */
typedef int FolderLock;
FolderLock folder_lock(const char *file, bool exclusive);
void folder_unlock(FolderLock lock);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(FolderLock, folder_unlock, -1)

#endif
