/* Numbers the changes to lots, so that a sync can tell which lots the plant lacks. Only db/
 * includes this header. */
#ifndef DB_STORE_STAMPS_H
#define DB_STORE_STAMPS_H

#include "db/sql/connection.h"

/* Gives the lot a stamp that is higher than all others. It does nothing for a pending lot, which is
 * not synced, or for id 0. Call it in each transaction that changes a lot or adds to it. A failure
 * shows at store_end(). */
void stamp_lot(Store *store, int64_t lot_id);

#endif
