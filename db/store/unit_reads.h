/* Reads and counts the attempts at a lot's units. */
#ifndef DB_STORE_UNIT_READS_H
#define DB_STORE_UNIT_READS_H

#include "db/model/lot.h"
#include "db/sql/connection.h"

/* Lists the attempts at one sample, or at all samples if `sample` is 0, by sample and attempt. The
 * attempts of each sample have been through attempts_mark_counted(). The pictures are read only
 * `with_evidence`. Returns a new array of Unit, which frees the pictures when the caller unrefs it,
 * or NULL with `error` set. */
GArray *store_list_units(Store *store, const Lot *lot, uint32_t sample, bool with_evidence,
                         GError **error);

/* Returns the number of the lot's attempts, including void ones and those without a verdict, or -1
 * with `error` set. */
int64_t store_count_attempts(Store *store, const Lot *lot, GError **error);

/* Returns the number of the lot's units on which a defect was found or is still suspected, or -1
 * with `error` set. An attempt without a verdict counts, and a void one does not. */
int64_t store_count_suspect_units(Store *store, const Lot *lot, GError **error);

/* For each Check, counts the lot's units on which it was never made, or on which it has since left
 * a suspect open. Units with a Major defect are
 * left out, because no further check could make them worse. Returns false with `error` set on
 * failure. */
bool store_count_unchecked(Store *store, const Lot *lot, uint32_t units[CHECKS], GError **error);

#endif
