/* The SQLite engine of a Store. Only db/ includes this header. Every function but store_connect()
 * needs a store, or the rows of one, that store_connect() made. */
#ifndef DB_SQLITE_ENGINE_H
#define DB_SQLITE_ENGINE_H

#include "db/sql/backend.h"
#include "db/sql/connection.h"

/* Connects to a SQLite file of any format, and makes the file if it is absent. Messages call it
 * `name`. Returns a new store, which the caller closes. A failure shows at store_end(). */
Store *store_connect(const char *file, const char *name);

/* Opens the database's write-ahead log. Returns its path, which the store owns, or NULL if the
 * database has no log. Call it inside a transaction. */
const char *sqlite_log_path(Store *store);

/* Returns the length of the log in pages after this store's last commit, or 0 if the store has made
 * a checkpoint since then. */
int sqlite_log_pages(const Store *store);

/* Copies the log into the database as far as readers allow. Returns true if it copied the whole
 * log. The caller must keep all writers out meanwhile. */
bool sqlite_checkpoint(Store *store);

/* Makes sure that closing the store does not change or delete any file. */
void sqlite_close_untouched(Store *store);

/* Makes sure that closing the store does not copy a log into the database, if there is a log with
 * data in it. Another program may have left that log. */
void sqlite_leave_log(Store *store);

/* Fills the empty database `to` with `from` as it is at one moment. Other programs may write to
 * `from` meanwhile. A failure shows at the next store_end() of `to`. */
void sqlite_copy(Store *from, Store *to);

/* Appends the current row to `json` as an object that PostgreSQL's json_populate_recordset() can
 * read. The keys are the names of the columns. A NULL is left out, and a blob is written in hex. */
void sqlite_append_json(Rows *row, GString *json);

#endif
