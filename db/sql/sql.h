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

/* The declarations from here on are moving to headers of their own. */
#include "db/sqlite/engine.h"
#include "db/store/store.h"
#define SQL_FAILED_INDEX " INDEXED BY failed_units"
Rows *sqlite_query_with(Store *store, const char *sql, const char *types, Rows *arguments);
/* Runs a query whose condition is sql_lot_condition(), followed by SQL_FILTER(). */
Rows *sql_filtered(Store *store, const char *sql, const Filter *filter);
/* The part of that condition which an index can answer. It tests the column `delivery`. */
const char *sql_lot_condition(const Filter *filter);
#define SQL_FROM_SUPPLIER(table, supplier)                                                         \
    table ".supplier IN (SELECT name FROM supplier_names WHERE supplier = " supplier ")"
#define SQL_FILTER(table, day)                                                                     \
    " AND (?2 IS NULL OR lower(" table                                                             \
    ".part) = lower(?2)) AND (?3 IS NULL OR " SQL_FROM_SUPPLIER(                                   \
        table, "?3") ") AND (?4 IS NULL OR " day " >= ?4) AND (?5 IS NULL OR " day " <= ?5)"       \
                     " AND (?6 = 0 OR submission = ?6) AND (?7 = 0 OR delivery = ?7)"
/* Runs a query that has SQL_SERIES() for the rows of one part and supplier. */
Rows *sql_of_series(Store *store, const char *sql, const char *part, const char *supplier);
#define SQL_SERIES(table) " lower(" table ".part) = lower(?1) AND " SQL_FROM_SUPPLIER(table, "?2")
/* Each reads the column *at and steps to the next. */
void sql_text(Rows *row, int *at, char *text, size_t size);
char *sql_string(Rows *row, int *at);  /* a new one, of any length */
int32_t sql_int(Rows *row, int *at);   /* NOWHERE for NULL */
int64_t sql_long(Rows *row, int *at);  /* 0 for NULL */
double sql_real(Rows *row, int *at);   /* NAN for NULL */
GBytes *sql_bytes(Rows *row, int *at); /* NULL for NULL */
/* A word that is not in `names` fails the transaction. */
int32_t sql_word(Store *store, Rows *row, int *at, const char *const *names);

/* schema.c: the file's format, 0 if it is empty. Fails for another program's or a newer one. */
int64_t schema_format(Store *store);
bool schema_is_foreign(Store *store);
/* Brings the database to this release's format, or refuses it untouched. An older one is first
 * backed up beside `file`, unless that is NULL. */
bool schema_prepare(Store *store, const char *file, bool writing, GError **error);

/* store.c: fails the transaction if the file is damaged. */
void sql_verify(Store *store);

/* views.c: the views, which are the same in both engines and are made afresh by each migration. */
extern const char *const view_names[];
void views_create(Store *store);

/* lots.c: 1 where the inspections are the bench's, 2 a fixture's, 0 before any. */
int64_t lots_kind(Store *store);
/* Gives the lot the next stamp, unless it is pending. */
void lots_stamp(Store *store, int64_t id);
/* For the plant's store: one station's lots with a later stamp, and the orders between two ids. */
GArray *lots_changed(Store *store, int64_t station, int64_t stamp);
GArray *audit_orders_after(Store *store, int64_t after, int64_t before);

/* Refuses simulated work among real, and the reverse. */
void lots_keep_apart(Store *store, bool simulated);
/* units.c: the id of the part file with that SHA-256, which it stores if need be. */
int64_t units_keep_part_file(Store *store, const Part *part, const char *sha256);

/* keys.c: for a migration, gives each row of `lots` or `remote_lots` its code's key, and puts its
 * supplier on record. */
void keys_fill(Store *store, const char *table);
/* suppliers.c: returns a new array of those SupplierName that would tell the store something new,
 * and stores such an array. */
GArray *suppliers_lacking(Store *store, const GArray *names);
void suppliers_merge_all(Store *store, const GArray *names);

/* tally.c: takes a sample out of the sums (sign -1) before its attempts change, and puts it in
 * (sign 1) afterwards. */
void tally_unit(Store *store, const Lot *lot, uint32_t sample, int sign);
/* Fills the sums, which must be empty. */
void tally_everything(Store *store);

#endif
