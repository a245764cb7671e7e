/* Reads lots from a query, together with their plans, holds and counts. Only db/ includes this
 * header. */
#ifndef DB_STORE_LOT_ROWS_H
#define DB_STORE_LOT_ROWS_H

#include "db/model/lot.h"
#include "db/sql/backend.h"

/* The start of each query for lots. The table `lots` is `l`. */
#define SELECT_LOTS                                                                                \
    "SELECT id, delivery, submission, lot, part, supplier, quantity, received, closed, turn,"      \
    "   status, origin, simulated, seed, tray_rows, tray_columns, box_trays,"                      \
    "   order_number, delivery_note,"                                                              \
    "   (SELECT received FROM lots WHERE id = l.delivery) AS first_received,"                      \
    "   (SELECT migrated FROM lots WHERE id = l.delivery) AS delivery_migrated,"                   \
    "   (SELECT value FROM dispositions WHERE lot_id = l.id ORDER BY id DESC LIMIT 1)"             \
    "     AS disposition,"                                                                         \
    "   (SELECT max(sample) FROM units WHERE lot_id = l.id) AS tested,"                            \
    "   (SELECT sum(incomplete) FROM slices s WHERE s.delivery = l.delivery AND s.lot_id = l.id)"  \
    "     AS incomplete,"                                                                          \
    "   EXISTS (SELECT 1 FROM audit WHERE lot_id = l.id AND action = 'reject') AS rejected_by_qa," \
    "   EXISTS (SELECT 1 FROM audit WHERE lot_id = l.id AND action = 'cancel') AS cancelled"       \
    " FROM lots l"

/* Runs a query that starts with SELECT_LOTS to its end. Returns a new array of Lot, which the
 * caller unrefs. A failure shows at store_end(). */
GArray *lot_rows_read(Store *store, Rows *rows);

/* Runs a query that starts with SELECT_LOTS to its end. Returns the lot of its last row, or a
 * zeroed lot if it has no row. A failure shows at store_end(). */
Lot lot_rows_read_one(Store *store, Rows *rows);

/* Starts a query for the lot's failed units, in the order of their samples. Its columns are
 * `sample`, and the numbers of defects `major` and `minor`. Step through it with sql_row(). */
Rows *lot_rows_query_failed_units(Store *store, int64_t lot_id);

#endif
