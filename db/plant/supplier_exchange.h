/* Passes the names of suppliers between two databases, in either direction. Only db/ includes this
 * header. Call these functions inside a transaction. A failure shows at store_end(). */
#ifndef DB_PLANT_SUPPLIER_EXCHANGE_H
#define DB_PLANT_SUPPLIER_EXCHANGE_H

#include "db/sql/connection.h"

/* Picks those of another database's `names` that would tell the store something new: a name that it
 * lacks, or an alias that it has under another supplier. `names` is an array of SupplierName, or
 * NULL for none. Returns a new array of SupplierName, which the caller unrefs. */
GArray *suppliers_pick_new(Store *store, const GArray *names);

/* Makes each SupplierName in the array an alias of its supplier, with suppliers_merge(). */
void suppliers_merge_all(Store *store, const GArray *names);

#endif
