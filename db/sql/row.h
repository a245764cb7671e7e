/* Reads the current row of a query by the names of its columns. Only db/ includes this header.
 *
 * A query must name each expression with AS, and may not use a name twice. A name that the query
 * lacks is a bug in the caller, and ends the program. */
#ifndef DB_SQL_ROW_H
#define DB_SQL_ROW_H

#include "db/sql/backend.h"

/* Copies a text into a buffer of `size` bytes, as valid UTF-8 that is cut to fit. NULL gives "". */
void row_text(Rows *row, const char *column, char *text, size_t size);

/* Returns a text of any length as a new string, which the caller frees, or NULL for NULL. */
char *row_dup_text(Rows *row, const char *column);

/* Returns an integer, or 0 for NULL. */
int64_t row_int64(Rows *row, const char *column);

/* Returns an integer, or NOWHERE for NULL. */
int32_t row_int32(Rows *row, const char *column);

/* Returns true for SQL's TRUE and for any integer but 0. NULL is false. */
bool row_bool(Rows *row, const char *column);

/* Returns a number, or NAN for NULL. */
double row_real(Rows *row, const char *column);

/* Returns a blob as new bytes, which the caller unrefs, or NULL for NULL. */
GBytes *row_bytes(Rows *row, const char *column);

/* Returns the index of the column's text in `names`, which ends in NULL. If the text is not there,
 * it fails the transaction and returns 0. */
int32_t row_enum(Rows *row, const char *column, const char *const *names);

/* Returns the index of the column's text in `names`, which ends in NULL. It returns NOWHERE for
 * NULL and for a text that is not there. */
int32_t row_optional_enum(Rows *row, const char *column, const char *const *names);

/* Returns a column as an argument of that type for another statement. A text lasts until the next
 * step of `row`. The caller unrefs a blob that is not NULL. */
SqlValue row_value(Rows *row, const char *column, SqlType type);

#endif
