/* Makes backups of a station's file, and restores them. See docs/recovery.md. */
#ifndef DB_BACKUP_BACKUP_H
#define DB_BACKUP_BACKUP_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* What a backup holds. It must be zeroed before use. */
typedef struct {
    int64_t format, lots, attempts;
    char *file; /* This is the backup that was made, or the kept copy of a replaced database. */
} Backup;

/* Frees the path in the struct. */
void backup_clear(Backup *backup);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Backup, backup_clear)

/* Makes a verified copy of the database, which may be in use and is not migrated. `target` is a new
 * file, or a folder in which the backup is named by the time. Returns false with `error` set on
 * failure. It never replaces a file. The caller clears `made` in either case. */
bool backup_make(const char *database, const char *target, Backup *made, GError **error);

/* Verifies a backup, migrates a copy of it, and puts that copy in the database's place. The old
 * database is kept under a new name, which goes into restored->file; that stays NULL if there was
 * none. Returns false with `error` set on failure, and the database is then as it was. It fails
 * while any program has the database open. The caller clears `restored` in either case. */
bool backup_restore(const char *backup, const char *database, Backup *restored, GError **error);

#endif
