/* The checked copy with which both a backup and a restore start. */
#ifndef DB_SQLITE_SNAPSHOT_H
#define DB_SQLITE_SNAPSHOT_H

#include "db/backup/backup.h"

/* Fails unless `path` is a file. `what` is for the message. */
bool snapshot_need_file(const char *what, const char *path, GError **error);
/* Copies a station's database into the empty file `draft`, which `name` stands for in messages,
 * reads all of the copy back, and counts it. Refuses another program's, a newer release's and an
 * empty one. Sets counts->damaged where that is the failure. */
bool snapshot_take(const char *source, const char *draft, const char *name, Backup *counts,
                   GError **error);
/* The same from a store that is open. */
bool snapshot_of_store(Store *from, const char *draft, const char *name, Backup *counts,
                       GError **error);

#endif
