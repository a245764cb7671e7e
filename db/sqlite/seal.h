/* The checksum of a backup. SQLite's own check does not notice a changed value, so a backup ends in
 * a seal: a line with the SHA-256 of everything before it. SQLite ignores what follows its last
 * page. Only db/ includes this header. */
#ifndef DB_SQLITE_SEAL_H
#define DB_SQLITE_SEAL_H

#include <glib.h>
#include <stdbool.h>

/* Appends a seal to the file. Returns the hash in hex, which the caller frees, or NULL with `error`
 * set. */
char *seal_add(const char *path, GError **error);

/* Returns true if the file matches its seal, or has no seal. Returns false with `error` set if it
 * does not match, or cannot be read. */
bool seal_check(const char *path, GError **error);

#endif
