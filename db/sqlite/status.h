/* Asks SQLite about the state of a station's file. These functions do not work on the plant. */
#ifndef DB_SQLITE_STATUS_H
#define DB_SQLITE_STATUS_H

#include "db/sql/connection.h"

/* Returns a number that changes whenever another connection has written to the file, or -1 if the
 * file cannot be read. */
int64_t store_change_count(Store *store);

/* Reads the whole file and checks its structure. Returns false with `error` set if the file is
 * damaged or cannot be read. */
bool store_verify(Store *store, GError **error);

#endif
