/* Stops a store whose files are deleted, replaced or overwritten while it has them open, and saves
 * what can be saved. The guard also makes the store's checkpoints. See docs/recovery.md. Only db/
 * includes this header. Any thread may call these functions. */
#ifndef DB_SQLITE_GUARD_H
#define DB_SQLITE_GUARD_H

#include "db/sql/connection.h"

/* Checks that it is safe to open `file`, which must be an absolute path. Messages call it `name`.
 * Returns false with `error` set while this program or another still uses files that have lost that
 * name. It also refuses a missing file if a rescued copy of it lies in its folder. */
bool guard_check_before_open(const char *file, const char *name, GError **error);

/* Starts to guard a store that has just opened `file`. The store then checks its files before each
 * transaction and after each write, until it is closed. Returns false with `error` set on
 * failure. */
bool guard_start(Store *store, const char *file, GError **error);

#endif
