/* A backup ends in a line with the SHA-256 of all before it, since SQLite's own check does not see
 * a changed value. SQLite ignores what follows its last page. */
#ifndef DB_SQLITE_SEAL_H
#define DB_SQLITE_SEAL_H

#include <glib.h>
#include <stdbool.h>

/* Returns the hash as a new string, or NULL. */
char *seal_add(const char *path, GError **error);
/* A file with no seal passes. */
bool seal_check(const char *path, GError **error);

#endif
