/* The PostgreSQL engine of a Store. Only db/ includes this header.
 *
 * The queries that read a station's file also run on the plant, so they keep to the SQL that both
 * engines know. This engine translates only their parameters, and drops SQLite's INDEXED BY. */
#ifndef DB_PLANT_POSTGRES_H
#define DB_PLANT_POSTGRES_H

#include "db/sql/connection.h"

/* Connects to the server at a postgresql:// URL. Returns a new store, which the caller closes. A
 * failure shows at its first store_end(), and the message never quotes the URL. If the store is
 * `read_only`, every transaction that is meant to write fails. */
Store *postgres_connect(const char *url, bool read_only);

#endif
