/* Brings a station's file to this release's format. Only db/ includes this header. */
#ifndef DB_SCHEMA_STATION_MIGRATION_H
#define DB_SCHEMA_STATION_MIGRATION_H

#include "db/sql/connection.h"

/* Sets up a store that has just connected. An empty file gets its tables, and an older one is
 * migrated in one transaction. Before a migration, a backup is made beside `file`, unless that is
 * NULL. The file also gets a write-ahead log if it is changed, or if the caller will be `writing`.
 *
 * Returns false with `error` set on failure, and the file then keeps its old format and data. It
 * refuses the file of another program or of a newer release. */
bool station_migrate(Store *store, const char *file, bool writing, GError **error);

#endif
