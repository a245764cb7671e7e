/* Checks the format of the plant's database, and brings it to this release's. Only db/ includes
 * this header. */
#ifndef DB_SCHEMA_PLANT_MIGRATION_H
#define DB_SCHEMA_PLANT_MIGRATION_H

#include "db/sql/connection.h"

/* Checks a store that has just connected to the plant. If the caller will be `writing`, an empty
 * database first gets its tables, and an older one is upgraded if the user's role owns it. Returns
 * false with `error` set on failure, or if the database is still in another format. */
bool plant_migrate(Store *store, bool writing, GError **error);

#endif
