/* The check on the paths that a user gives for a backup or a restore. Only db/ includes this
 * header. */
#ifndef DB_BACKUP_PATHS_H
#define DB_BACKUP_PATHS_H

#include <glib.h>
#include <stdbool.h>

/* Returns true if `path` names an existing file. Otherwise it returns false with a
 * STORE_ERROR_INPUT in `error`. The message calls the file `what`, such as "backup". */
bool backup_check_file(const char *what, const char *path, GError **error);

#endif
