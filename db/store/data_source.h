/* Keeps simulated and real results apart. One database never holds both. */
#ifndef DB_STORE_DATA_SOURCE_H
#define DB_STORE_DATA_SOURCE_H

#include "db/sql/connection.h"

typedef enum {
    DATA_SOURCE_NONE,      /* The database has no inspection or run yet. Imports do not count. */
    DATA_SOURCE_SIMULATED, /* Its results come from the virtual bench. */
    DATA_SOURCE_REAL       /* Its results come from a real fixture. */
} DataSource;

/* Returns where the database's results come from. Call it inside a transaction. After a failure,
 * which shows at store_end(), it returns DATA_SOURCE_NONE. */
DataSource data_source_of(Store *store);

/* Fails the current transaction with a STORE_ERROR_INPUT if the new work is `simulated` and the
 * database's results are real, or the reverse. */
void data_source_check(Store *store, bool simulated);

/* Returns true if the database's results come from the virtual bench. Returns false if they are
 * real, if there are none, or if the database cannot be read. */
bool store_is_simulated(Store *store);

#endif
