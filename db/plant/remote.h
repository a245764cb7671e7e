/* Reads the lots and switching orders of other stations, as the last sync stored them in this
 * station's file. These functions do not need the plant to be reachable. */
#ifndef DB_PLANT_REMOTE_H
#define DB_PLANT_REMOTE_H

#include "db/model/audit_entry.h"
#include "db/sql/connection.h"

/* Sets `standing` to the Standing that the lot's delivery has at another station, or to NOWHERE if
 * it is at none. A lot without an imported receipt matches any lot that has its code, whatever the
 * part and supplier. Returns false with `error` set on failure. */
bool remote_standing(Store *local, const Lot *lot, int32_t *standing, GError **error);

/* Appends the other stations' lots of that part and supplier to `lots`, an array of Lot, and their
 * switching orders to `orders`, an array of AuditEntry. Each has id 0, and only the fields that
 * switching needs. It appends nothing if `local` is the plant's store, which lists them as its own.
 * Call it inside a transaction. A failure shows at store_end(). */
void remote_append_series(Store *local, const char *part, const char *supplier, GArray *lots,
                          GArray *orders);

#endif
