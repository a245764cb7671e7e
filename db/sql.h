/* Statements inside a transaction, for db/ alone. The first failure sticks and silences the rest,
 * so that a caller checks once, at sql_end(). */
#ifndef DB_SQL_H
#define DB_SQL_H

#include "db/store.h"

#include <sqlite3.h>

struct Store {
    sqlite3 *db;
    char *path;
    GError *failure;
    int depth;        /* of transactions, of which only the outermost is real */
    GHashTable *idle; /* prepared statements that are not running, by their text */
};

/* store_end() for work that has no failure but the store's own. */
static inline bool sql_end(Store *store, GError **error)
{
    return store_end(store, true, error);
}
/* The same, giving back `list`, or NULL after releasing it. */
GArray *sql_end_list(Store *store, GArray *list, GError **error);
void sql_fail(Store *store, StoreError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* `types` has a letter for each argument: t text (NULL for NULL), i int (NULL when negative),
 * l int64_t, d double (NULL for NAN), b GBytes. */
sqlite3_stmt *sql_query(Store *store, const char *sql, const char *types, ...);
/* For a query that tests ?1, the lot's code, and goes on with SQL_FILTER(). */
sqlite3_stmt *sql_filtered(Store *store, const char *sql, const Filter *filter);
#define SQL_FILTER(table, day)                                                                     \
    " AND (?2 IS NULL OR lower(" table ".part) = lower(?2)) AND (?3 IS NULL OR lower(" table       \
    ".supplier) = lower(?3)) AND (?4 IS NULL OR " day " >= ?4) AND (?5 IS NULL OR " day " <= ?5)"  \
    " AND (?6 = 0 OR submission = ?6)"
/* Steps to the next row. Call it until it returns false, which releases the statement. */
bool sql_row(Store *store, sqlite3_stmt *statement);
/* Runs a query to its end, and returns the last row's first column or 0. */
int64_t sql_run(Store *store, sqlite3_stmt *statement);
/* Runs statements that take no arguments. */
void sql_script(Store *store, const char *sql);

/* Each reads the column *at and steps to the next. */
void sql_text(sqlite3_stmt *row, int *at, char *text, size_t size);
int32_t sql_int(sqlite3_stmt *row, int *at);  /* NOWHERE for NULL */
int64_t sql_long(sqlite3_stmt *row, int *at); /* 0 for NULL */
double sql_real(sqlite3_stmt *row, int *at);  /* NAN for NULL */
/* A word that is not in `names` fails the transaction. */
int32_t sql_word(Store *store, sqlite3_stmt *row, int *at, const char *const *names);

/* schema.c: brings the database to this release's format, or refuses it untouched. */
bool schema_prepare(Store *store, GError **error);

/* tally.c: takes a sample out of the sums (sign -1) before its attempts change, and puts it in
 * (sign 1) afterwards. */
void tally_unit(Store *store, const Lot *lot, uint32_t sample, int sign);
/* Fills the sums, which must be empty. */
void tally_everything(Store *store);

#endif
