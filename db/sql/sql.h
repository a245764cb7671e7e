/* Runs SQL statements inside a transaction. Only db/ includes this header.
 *
 * The first failure is kept in the store, and later statements then do nothing and give no rows.
 * So a caller checks for failure only once, when it ends the transaction. */
#ifndef DB_SQL_SQL_H
#define DB_SQL_SQL_H

#include "db/sql/backend.h"
#include "db/sql/error.h"

/* A query starts with this mark if it gives too many rows to hold in memory. No other query that
 * has the mark may run meanwhile. */
#define SQL_STREAMED "/* streamed */ "

/* Fails the current transaction with the formatted message, unless it has already failed. */
void sql_fail(Store *store, StoreError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Starts a statement whose parameters are written ? or ?N. `types` has a letter for each argument:
 *
 *   t  const char *, where NULL is SQL's NULL
 *   i  int, where a negative number is NULL
 *   l  int64_t
 *   d  double, where NAN is NULL (SQLite only)
 *   b  GBytes *, which must last until the statement ends (SQLite only)
 *
 * Pass the result, which may be NULL after a failure, to sql_row() or sql_run(). */
Rows *sql_query(Store *store, const char *sql, const char *types, ...);

/* Starts a statement whose `count` arguments are in an array. Pass the result, which may be NULL
 * after a failure, to sql_row() or sql_run(). */
Rows *sql_query_values(Store *store, const char *sql, const SqlValue *arguments, int count);

/* Moves to the next row, which row.h reads. Returns false after the last row or a failure, and then
 * releases the statement. The caller must therefore call it until it returns false. */
bool sql_row(Store *store, Rows *rows);

/* Runs a statement to its end and releases it. Returns the first column of the last row as an
 * integer, or 0 if there is no row or the statement fails. */
int64_t sql_run(Store *store, Rows *rows);

/* Runs a query to its end and releases it. Returns the first column of the last row as a new
 * string, which the caller frees. Returns NULL for SQL's NULL, or if there is no row. */
char *sql_run_text(Store *store, Rows *rows);

/* Runs one or more statements that take no arguments, and drops their rows. */
void sql_script(Store *store, const char *sql);

#endif
