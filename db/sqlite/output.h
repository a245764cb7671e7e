/* Writes the files that users name, and never over a database. */
#ifndef DB_SQLITE_OUTPUT_H
#define DB_SQLITE_OUTPUT_H

#include <glib.h>
#include <stdbool.h>

/* Refuses a path that is, or leads to, any SQLite database or one of the files that belong beside
 * one. It also refuses an existing file that it cannot read. The error is a STORE_ERROR_INPUT. */
bool output_check(const char *path, GError **error);
/* After that check, replaces the file whole or not at all. A pipe or a device is written to, and
 * the path "-" is standard output. */
bool output_save(GBytes *bytes, const char *path, GError **error);
/* Refuses as a database's path the name of a file that belongs beside another database. */
bool output_check_database_name(const char *path, GError **error);

#endif
