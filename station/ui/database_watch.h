/* Notices when the database fails, or is deleted or replaced while the window is open. */
#ifndef STATION_UI_DATABASE_WATCH_H
#define STATION_UI_DATABASE_WATCH_H

#include <glib.h>
#include <stdbool.h>

/* Starts to poll the database once a second. Call it once. */
void database_watch_start(void);

/* Checks the database now, and shows or hides the red strip that says it cannot be used. Returns
 * false with `error` set if it cannot be used. Call it before a result is stored, and again before
 * that result is shown. */
bool database_watch_check(GError **error);

/* Returns whether the last check failed. It does not touch the database. */
bool database_watch_has_failed(void);

#endif
