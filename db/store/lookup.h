/* Finds the delivery that a user means. Several deliveries may have the same lot code. */
#ifndef DB_STORE_LOOKUP_H
#define DB_STORE_LOOKUP_H

#include "db/model/filter.h"
#include "db/model/lot.h"
#include "db/sql/connection.h"

/* Lists the latest submission of each delivery that matches the filter. It ignores the filter's
 * dates and submission. The delivery that was judged last comes first, and one without a verdict is
 * placed by its day of receipt. Returns a new array of Lot, which the caller unrefs, or NULL with
 * `error` set. */
GArray *store_list_deliveries(Store *store, const Filter *filter, GError **error);

/* Among the deliveries that store_list_deliveries() gives, finds the one that waits for inspection,
 * or else the newest. It reads the filter's submission of it, or the latest if that is 0. It sets
 * lot->id to 0 if there is no such lot. Returns false with `error` set on failure, which is a
 * STORE_ERROR_INPUT that lists the deliveries if several of them are waiting. */
bool store_find_lot(Store *store, const Filter *filter, Lot *lot, GError **error);

/* Finds a lot as store_find_lot() does. Returns false with `error` set and `lot` unchanged on
 * failure, which is a STORE_ERROR_INPUT if there is no such lot. */
bool store_require_lot(Store *store, const Filter *filter, Lot *lot, GError **error);

/* Returns true if the user's action can apply to the lot. */
typedef bool (*LotTest)(const Lot *lot);

/* Finds the one matching delivery for which `applies` is true. If there is none, or if `applies` is
 * NULL, it chooses as store_find_lot() does, and sets lot->id to 0 if nothing matches. Returns
 * false with `error` set on failure, which is a STORE_ERROR_INPUT if several deliveries could be
 * meant. */
bool store_find_lot_for(Store *store, const Filter *filter, LotTest applies, Lot *lot,
                        GError **error);

/* Finds a lot as store_find_lot_for() does. Returns false with `error` set and `lot` unchanged on
 * failure, which is a STORE_ERROR_INPUT if there is no such lot. */
bool store_require_lot_for(Store *store, const Filter *filter, LotTest applies, Lot *lot,
                           GError **error);

/* Finds an earlier delivery with the lot's code, part and supplier that still awaits QA's decision.
 * `lot` need not be stored yet. It sets earlier->id to 0 if there is none, or if `lot` is a
 * resubmission. Returns false with `error` set on failure. */
bool store_find_undecided(Store *store, const Lot *lot, Lot *earlier, GError **error);

/* Reads the lot's delivery and submission again. Returns false with `error` set and `lot` unchanged
 * on failure. */
bool store_reload_lot(Store *store, Lot *lot, GError **error);

#endif
