/* Keeps a lot's stored status in step with its results, and checks whether those results may still
 * change. */
#ifndef STATION_LOT_STATUS_H
#define STATION_LOT_STATUS_H

#include "db/store.h"

/* Returns false with an INPUT_ERROR if another station has already started this first submission.
 * It also returns false, with `error` set, if the database fails. */
bool lot_require_own_station(Store *store, const Lot *lot, GError **error);

/* Returns false with an INPUT_ERROR if the lot is cancelled. */
bool lot_require_not_cancelled(const Lot *lot, GError **error);

/* Returns false with an INPUT_ERROR if the lot's units may not change. That is so if it is
 * cancelled, or if it has a later submission, whose positions would shift. It also returns false,
 * with `error` set, if the database fails. */
bool lot_require_changeable(Store *store, const Lot *lot, GError **error);

/* Reads the lot again, judges it, stores its status and holds, and updates `lot`. The report goes
 * to the outbox if the status has changed, or if a closed lot has new results. `stop` means that
 * there are no new results, and that the lot is to be closed if its rejection is certain. `name`
 * and `reason` go into the audit trail. Call it inside the transaction that changed the results.
 * Returns false with `error` set on failure, and leaves `lot` as it was. */
bool lot_update_status(Store *store, Lot *lot, bool stop, const char *name, const char *reason,
                       GError **error);

#endif
