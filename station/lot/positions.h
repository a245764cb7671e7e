/* Finds where a lot's samples lie in its trays. In a later submission, the units that failed
 * earlier have left empty pockets. */
#ifndef STATION_LOT_POSITIONS_H
#define STATION_LOT_POSITIONS_H

#include "db/store.h"

/* Returns whether a later submission is assumed to fill its trays from the first pocket on. That is
 * so if its quantity is not the previous quantity less the failed units, or if the previous
 * submission's packing is not on record. Returns false if the database fails. */
bool lot_is_repacked(Store *store, const Lot *lot);

/* The warning that the commands print for such a lot. */
#define LOT_REPACKED_NOTE "the lot is taken as repacked, with no empty pocket before its last unit"

/* Returns the position of each sample as draw_sample() does, but skips the pockets that failed
 * units have left empty since the lot was last packed. The caller unrefs the array of uint32_t.
 * Returns NULL with `error` set if the database fails. */
GArray *lot_sample_positions(Store *store, const Lot *lot, GError **error);

#endif
