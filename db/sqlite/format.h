/* The marks in a SQLite file's header that say whose file it is, and which format it has. Only db/
 * includes this header. */
#ifndef DB_SQLITE_FORMAT_H
#define DB_SQLITE_FORMAT_H

#include "db/sql/connection.h"

/* The format that this release writes. db/schema/station_steps.c has a step for each. */
#define STATION_FORMAT 4

/* Returns true if the file is a database of another program. It returns false for an empty file,
 * and also if the file cannot be read, which fails the store. */
bool format_is_foreign(Store *store);

/* Returns the file's format, which is 0 for an empty file. It fails the transaction if the file
 * belongs to another program or to a newer release. After any failure it returns STATION_FORMAT, so
 * that the caller does not try to migrate. */
int64_t format_read(Store *store);

/* Marks the file as this program's, in STATION_FORMAT. Call it inside a writing transaction. A
 * failure shows at store_end(). */
void format_write(Store *store);

#endif
