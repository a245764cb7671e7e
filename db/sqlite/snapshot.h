/* Makes a checked copy of a station's database. Every backup, restore and rescue starts with one.
 * Only db/ includes this header. */
#ifndef DB_SQLITE_SNAPSHOT_H
#define DB_SQLITE_SNAPSHOT_H

#include "db/sql/connection.h"

/* What a copy holds. */
typedef struct {
    int64_t format, lots, attempts;
    bool damaged; /* After a failure, this says that the source is corrupt. */
} Snapshot;

/* Copies an open store into the empty file `draft`, while other programs may write to the store.
 * Then it verifies the copy and fills `snapshot`. Messages call the copy `name`. Returns false with
 * `error` set on failure. It refuses a database that is empty, or that belongs to another program
 * or to a newer release. */
bool snapshot_of_store(Store *source, const char *draft, const char *name, Snapshot *snapshot,
                       GError **error);

/* Opens the database at `path` without migrating it, and copies it with snapshot_of_store().
 * Returns false with `error` set on failure. */
bool snapshot_of_file(const char *path, const char *draft, const char *name, Snapshot *snapshot,
                      GError **error);

#endif
