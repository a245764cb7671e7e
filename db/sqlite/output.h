/* Writes the output files that users name, and never writes over a database. */
#ifndef DB_SQLITE_OUTPUT_H
#define DB_SQLITE_OUTPUT_H

#include <glib.h>
#include <stdbool.h>

/* Checks that output may be written to `path`. It refuses a path that is, or links to, any SQLite
 * database or a file that belongs beside one. It also refuses an existing file that it cannot read.
 * Returns false with a STORE_ERROR_INPUT in `error` if it refuses. */
bool output_check(const char *path, GError **error);

/* Checks the path with output_check(), and writes the bytes. A file is replaced whole or not at
 * all. A pipe or a device is written to directly, and the path "-" means standard output. Returns
 * false with `error` set on failure. */
bool output_save(GBytes *bytes, const char *path, GError **error);

/* Checks that `path` may be used for a database. Returns false with a STORE_ERROR_INPUT in `error`
 * if it is the name of a file that belongs beside another database, such as that database's log. */
bool output_check_database_name(const char *path, GError **error);

#endif
