/* Writes one row of a station's table, with each value beside the name of its column. Only db/
 * includes this header. As in sql.h, a failure shows when the transaction ends.
 *
 * A list of fields ends in {0}. The names of tables and columns go into the statement as they are,
 * so they must be constants. The values are passed as parameters. */
#ifndef DB_SQL_INSERT_H
#define DB_SQL_INSERT_H

#include "db/sql/backend.h"

typedef struct {
    const char *column;
    SqlValue value;
} SqlField;

/* Returns a field that holds an integer. */
SqlField field_int(const char *column, int64_t number);

/* Returns a field that holds an integer, or NULL in place of 0. */
SqlField field_int_or_null(const char *column, int64_t number);

/* Returns a field that holds the integer if `present` is true, and otherwise NULL. */
SqlField field_int_if(const char *column, bool present, int64_t number);

/* Returns a field that holds a number, or NULL in place of NAN. */
SqlField field_real(const char *column, double number);

/* Returns a field that borrows a text. A null pointer gives NULL. */
SqlField field_text(const char *column, const char *text);

/* Returns a field that borrows a text, or holds NULL in place of "". */
SqlField field_text_or_null(const char *column, const char *text);

/* Returns a field that borrows bytes. A null pointer gives NULL. */
SqlField field_bytes(const char *column, GBytes *bytes);

/* Adds a row. It fails the transaction if the table already has a row with that key. */
void sql_insert(Store *store, const char *table, const SqlField *fields);

/* Adds a row, after it deletes any row that has the same key. */
void sql_replace(Store *store, const char *table, const SqlField *fields);

/* Adds a row, or updates the row that has the same key. Unlike sql_replace(), it runs the table's
 * triggers on UPDATE, which can refuse the change. */
void sql_upsert(Store *store, const char *table, const SqlField *fields);

/* Returns the id of the row that this store has just added, or 0 if the transaction has failed. */
int64_t sql_last_id(Store *store);

#endif
