/* Stops a store whose files were deleted, replaced or overwritten while it had them open, and makes
 * its checkpoints. For db/ alone. See docs/recovery.md. */
#ifndef DB_SQLITE_GUARD_H
#define DB_SQLITE_GUARD_H

#include "db/sql/sql.h"

/* Refuses to open `file` while this program or another still uses files that have lost that name,
 * or while it is absent and a rescued copy lies beside it. `name` is for the message. */
bool guard_admit(const char *file, const char *name, GError **error);
/* Starts to guard a store that has just opened `file`. Returns false with `error` set on failure.
 */
bool guard_start(Store *store, const char *file, GError **error);
/* Copies a long log into the database, unless someone is writing. Call it after a commit. */
void guard_checkpoint(Store *store);
/* Call it before the store's connection is closed. */
void guard_end(Store *store);

#endif
