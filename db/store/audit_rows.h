/* Reads audit entries from a query. Only db/ includes this header. */
#ifndef DB_STORE_AUDIT_ROWS_H
#define DB_STORE_AUDIT_ROWS_H

#include "db/sql/backend.h"

/* The start of each query for entries. The table `audit` is `a`, and the entry's lot is `l`. */
#define SELECT_ENTRIES                                                                             \
    "SELECT a.id, action, time, name, value, reason, a.part, a.supplier,"                          \
    "   lot_id, delivery, lot, submission, sample, attempt, class, a.turn"                         \
    " FROM audit a"                                                                                \
    " LEFT JOIN lots l ON l.id = lot_id"

/* Runs a query that starts with SELECT_ENTRIES to its end. Returns a new array of AuditEntry, which
 * the caller unrefs. A failure shows at store_end(). */
GArray *audit_rows_read(Store *store, Rows *rows);

#endif
