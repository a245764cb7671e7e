/* Finds the delivery on record that an imported row is about. A row claims its delivery, so that
 * the same row finds it again, and a row with other papers does not. */
#ifndef STATION_LOT_RECEIPTS_H
#define STATION_LOT_RECEIPTS_H

#include "db/store/store.h"

typedef struct {
    Lot lot;               /* the row as a pending lot, without its supplier */
    const char *supplier;  /* as the row spells it */
    const int32_t *counts; /* for each class, or NOWHERE */
} Receipt;

/* Finds the delivery that this very row has claimed, even if that has been amended or cancelled
 * since. It leaves old->id 0 when there is none. */
bool receipts_find_claimed(Store *store, const Receipt *receipt, Lot *old, GError **error);
/* Finds the delivery with the row's code, part, supplier and date, unless the two have different
 * delivery notes or orders. It leaves old->id 0 when there is none, and fails if the quantities
 * differ. */
bool receipts_find_same(Store *store, const Receipt *receipt, Lot *old, GError **error);
/* Fails if the row's counts contradict the lot on record. */
bool receipts_counts_agree(const Receipt *receipt, const Lot *old, GError **error);
/* Stores that the row is about `lot`. */
bool receipts_claim(Store *store, const Receipt *receipt, const Lot *lot, GError **error);

#endif
