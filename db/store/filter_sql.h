/* Turns a Filter into SQL, and runs the queries that use one. Only db/ includes this header.
 *
 * Such a query has these parameters: ?1 the key of the lot code, ?2 the part, ?3 the supplier,
 * ?4 the first day, ?5 the last day, ?6 the submission and ?7 the delivery. Its WHERE clause tests
 * the lot code in a way that suits its indexes, and leaves the rest to filter_condition(). */
#ifndef DB_STORE_FILTER_SQL_H
#define DB_STORE_FILTER_SQL_H

#include "db/model/filter.h"
#include "db/sql/backend.h"

/* Returns a constant condition on the column `delivery` that picks the filter's lot code or
 * delivery through an index. */
const char *filter_lot_condition(const Filter *filter);

/* Returns the condition for every field of a filter except the lot code. The caller frees it.
 * `table` has the columns `part` and `supplier`, and the expression `day` gives a row's date. */
char *filter_condition(const char *table, const char *day);

/* Starts a query that contains filter_condition(), with the filter as its arguments. Call it inside
 * a transaction, and use the result as that of sql_query(). */
Rows *filter_query(Store *store, const char *sql, const Filter *filter);

/* A series is the lots of one part from one supplier, which switch severity together. This
 * condition picks a series from a table that has the columns `part` and `supplier`. */
#define IN_SERIES                                                                                  \
    " lower(part) = lower(?1)"                                                                     \
    " AND supplier IN (SELECT name FROM supplier_names WHERE supplier = ?2)"

/* Starts a query whose ?1 is the part, and whose ?2 is the main name of the supplier that
 * `supplier` means. Call it inside a transaction, and use the result as that of sql_query(). */
Rows *series_query(Store *store, const char *sql, const char *part, const char *supplier);

#endif
