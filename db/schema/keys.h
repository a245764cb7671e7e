/* The part of a migration that SQL cannot do: working out the keys of lot codes and suppliers. Only
 * db/ includes this header. */
#ifndef DB_SCHEMA_KEYS_H
#define DB_SCHEMA_KEYS_H

#include "db/sql/connection.h"

/* Sets `lot_key` in each row of `table`, which is "lots" or "abroad_lots". It also records the
 * suppliers of those rows and of the audit trail. Call it inside a writing transaction. A failure
 * shows at store_end(). */
void keys_fill(Store *store, const char *table);

#endif
