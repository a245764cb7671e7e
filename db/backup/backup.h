/* Backups of a station's file, and putting one back. See docs/recovery.md. */
#ifndef DB_BACKUP_BACKUP_H
#define DB_BACKUP_BACKUP_H

#include "db/store/store.h"

/* What a backup holds. Start it zeroed. */
typedef struct {
    int64_t format, lots, attempts;
    bool damaged; /* after a failure: the file that was read is */
    char *file;   /* the backup made, or where the replaced database is kept; or NULL */
} Backup;

void backup_clear(Backup *backup);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Backup, backup_clear)

/* backup.c: copies the database, which may be in use, to a new file, or to one named by the time
 * where `target` is a folder. It does not migrate it. */
bool backup_make(const char *database, const char *target, Backup *made, GError **error);
/* The same beside the database, named by its format and contents. */
bool backup_before_migration(const char *database, GError **error);

/* restore.c: on failure the database is as it was. */
bool backup_restore(const char *backup, const char *database, Backup *restored, GError **error);

#endif
