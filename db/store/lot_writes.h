/* Stores lots, their sampling plans and their verdicts. */
#ifndef DB_STORE_LOT_WRITES_H
#define DB_STORE_LOT_WRITES_H

#include "db/model/lot.h"
#include "db/sql/connection.h"

/* Stores a lot. A lot with id 0 is added, and gets an id, and a delivery number if it has none. A
 * lot with an id is rewritten. That is allowed while the stored lot is pending, and while it is
 * open with an ACTION_AMEND entry and no attempt.
 *
 * Unless `lot` is pending, it is stored as open, with its plans and with the file of `part`, which
 * may be NULL. Returns false with `error` set and `lot` unchanged on failure. It fails if the lot
 * can no longer be rewritten, or if simulated and real results would be mixed. */
bool store_put_lot(Store *store, Lot *lot, const Part *part, GError **error);

/* Stores the lot's new `status`, `closed` and `turn`, with an audit entry under that name and
 * reason. Returns false with `error` set on failure. */
bool store_set_status(Store *store, const Lot *lot, const char *name, const char *reason,
                      GError **error);

/* Returns the turn for a new verdict or switching order. The switching rules take those in the
 * order of their turns. A turn is the time in microseconds since 1970, but always later than every
 * turn that the part and supplier have, even if the clock was set back. Call it inside a
 * transaction. A failure shows at store_end(). */
int64_t store_next_turn(Store *store, const char *part, const char *supplier);

#endif
