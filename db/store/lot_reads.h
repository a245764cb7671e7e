/* Reads and lists lots. lookup.h finds the lot that a user means by a lot code. */
#ifndef DB_STORE_LOT_READS_H
#define DB_STORE_LOT_READS_H

#include "db/model/filter.h"
#include "db/model/lot.h"
#include "db/sql/connection.h"

/* Reads one submission of a delivery, or its latest if `submission` is 0. It sets lot->id to 0 if
 * there is no such lot. Returns false with `error` set on failure. */
bool store_get_lot(Store *store, int64_t delivery, uint32_t submission, Lot *lot, GError **error);

/* Reads the first lot that has exactly that code, if a release before format 4 stored it. Otherwise
 * it sets lot->id to 0. Returns false with `error` set on failure. */
bool store_find_migrated(Store *store, const char *code, Lot *lot, GError **error);

/* Lists the lots that match the filter, in the order in which they were stored. The filter's dates
 * apply to the day of receipt. Returns a new array of Lot, which the caller unrefs, or NULL with
 * `error` set. */
GArray *store_list_lots(Store *store, const Filter *filter, GError **error);

/* Lists up to `max_count` lots that have `text` in their code, part, supplier, status, standing,
 * order number or delivery note. If `text` is NULL, it lists the lots that wait for inspection. A
 * lot whose whole code is `text` comes first, then the open lots, then the newest. Returns a new
 * array of Lot, which the caller unrefs, or NULL with `error` set. */
GArray *store_search_lots(Store *store, const char *text, int32_t max_count, GError **error);

/* Lists the sample numbers of the lot's failed units, in rising order. Returns a new array of
 * uint32_t, which the caller unrefs, or NULL with `error` set. */
GArray *store_failed_samples(Store *store, const Lot *lot, GError **error);

#endif
