/* What sql.c needs of a database engine: SQLite for a station, PostgreSQL for the plant. */
#ifndef DB_SQL_BACKEND_H
#define DB_SQL_BACKEND_H

#include "db/sql/sql.h"

struct Backend {
    const char *begin_reading, *begin_writing;
    void (*script)(Store *store, const char *sql);
    /* NULL after a failure. */
    Rows *(*query)(Store *store, const char *sql, const char *types, va_list *arguments);
    bool (*step)(Store *store, Rows *rows);
    void (*release)(Store *store, Rows *rows);
    /* Of the present row. The text is NULL for NULL, and lasts until the next step. */
    const char *(*text)(Rows *rows, int column);
    int64_t (*whole)(Rows *rows, int column);
    double (*real)(Rows *rows, int column);
    GBytes *(*bytes)(Rows *rows, int column);
    void (*close)(Store *store);
};

/* Each engine's own rows start with this. */
struct Rows {
    const Backend *backend;
};

/* Each sets store->backend and store->engine, and may fail the store. */
void sqlite_connect(Store *store, const char *file);
void postgres_connect(Store *store, const char *url);

/* Keeps closing the store from folding a log that another program left into the file. */
void sqlite_leave_log(Store *store);
/* Keeps closing the store from changing or deleting any file. */
void sqlite_close_untouched(Store *store);
/* Opens the database's log, and returns its path, which lasts as long as the store; or NULL if the
 * database has none. Call it in a transaction. */
const char *sqlite_log_path(Store *store);
/* The length of the log after this store's last commit, or 0 if it has made a checkpoint since. */
int sqlite_log_pages(const Store *store);
/* Copies the log into the database as far as readers allow, and returns whether that was all of it.
 * The caller must keep writers out. */
bool sqlite_checkpoint(Store *store);
/* Fills the empty `to` with `from` as it is at one moment, while others may write that. */
void sqlite_copy(Store *from, Store *to);
/* As sql_query(), with the columns of the present row of any engine's query as its arguments. */
Rows *sqlite_query_with(Store *store, const char *sql, const char *types, Rows *arguments);

/* The present row of a SQLite query as a JSON object that PostgreSQL can take. */
void sqlite_append_json(Rows *rows, GString *json);

#endif
