/* Stores the attempts at a lot's units. A stored attempt never changes, but QA can void it. */
#ifndef DB_STORE_UNIT_WRITES_H
#define DB_STORE_UNIT_WRITES_H

#include "db/model/lot.h"
#include "db/sql/connection.h"

/* Stores an attempt with its readings, its findings and its part file, and updates the sums. The
 * pictures are stored unless the attempt passed. It sets unit->attempt to the attempt's number.
 * Returns false with `error` set on failure. Unless `is_retest` is true, it fails if the sample
 * already has a verdict, which means that another program has tested it. */
bool store_add_unit(Store *store, const Lot *lot, const Part *part, bool is_retest, Unit *unit,
                    GError **error);

/* Voids an attempt by an audit entry under that name and reason, and updates the sums. It does not
 * check that the attempt exists. Returns false with `error` set on failure. */
bool store_void_attempt(Store *store, const Lot *lot, uint32_t sample, uint32_t attempt,
                        const char *name, const char *reason, GError **error);

#endif
