/* Opens the plant's shared PostgreSQL database. */
#ifndef DB_PLANT_OPEN_H
#define DB_PLANT_OPEN_H

#include "db/sql/connection.h"

/* Returns true if the text starts as a PostgreSQL URL does. */
bool plant_is_url(const char *text);

/* Connects to the plant. Without `writing`, the store answers the same questions as a station's
 * file, and refuses to write. With it, the store is for plant_sync(): an empty database then gets
 * its tables, and an older one is upgraded if the user's role owns it. Returns a new store, which
 * the caller closes, or NULL with `error` set. The message never quotes the URL. */
Store *plant_open(const char *url, bool writing, GError **error);

#endif
