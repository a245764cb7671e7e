/* A connection to a database, and its transactions. A Store is a station's SQLite file or the
 * plant's PostgreSQL database. Only one thread at a time may use it. */
#ifndef DB_SQL_CONNECTION_H
#define DB_SQL_CONNECTION_H

#include "db/sql/error.h"

#include <stdint.h>

typedef struct Store Store;

/* Disconnects, and frees the store, which must not be NULL. */
void store_close(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_close)

/* Returns the store's name for messages, which for a file is its path as the user gave it. The
 * store owns the text. */
const char *store_name(const Store *store);

/* Returns NULL while the store's files are in place. Once one of them has been deleted, replaced or
 * overwritten, it returns a message that the store owns, and every later transaction fails. The
 * first call that finds such damage also saves the results that can still be saved. */
const char *store_file_damage(Store *store);

/* Starts a transaction, which store_end() must end. Transactions may nest, and only the outermost
 * one commits. If it is `writing`, the outermost one waits for other writers of a station's file. A
 * failure to start shows at store_end(). */
void store_begin(Store *store, bool writing);

/* Ends a transaction. Returns true if `succeeded` is true and no statement has failed. The
 * outermost transaction has then been committed and synced to disk; otherwise it is rolled back.
 * `error` is set to the store's failure, unless it already holds the caller's own error. */
bool store_end(Store *store, bool succeeded, GError **error);

/* Ends a transaction in which only statements can have failed. Returns false with `error` set if
 * one has. */
bool sql_end(Store *store, GError **error);

/* Ends a transaction that has filled `list`, and returns the list. If a statement has failed, it
 * unrefs the list and returns NULL with `error` set. */
GArray *sql_end_list(Store *store, GArray *list, GError **error);

#endif
