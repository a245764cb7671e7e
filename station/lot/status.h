/* The two ends of a lot's inspection: its plans, and its verdict. */
#ifndef STATION_LOT_STATUS_H
#define STATION_LOT_STATUS_H

#include "station/lot/switching_history.h"

/* Sets the plans by the part's method, or by `scheme` in its place, at the history's severities.
 * Discontinued counts as tightened here. */
bool lot_choose_plans(Lot *lot, const Part *part, Scheme scheme, const Switching classes[CLASSES],
                      GError **error);

/* Reads the part file that judges the lot: the one with which its delivery's inspection started,
 * or the present one if it has not started. */
bool lot_read_part(Store *store, const Lot *lot, Part *part, GError **error);

/* Refuses a lot with no verdict yet that another station has started. */
bool lot_require_own_station(Store *store, const Lot *lot, GError **error);
/* Refuses a lot that is cancelled. */
bool lot_require_not_cancelled(const Lot *lot, GError **error);

/* Plans a new or pending lot for the station, and draws its seed. Refuses it while inspection is
 * discontinued. Nothing is stored. */
bool lot_plan(Store *store, Lot *lot, const Part *part, bool screen, GError **error);

/* Whether a later submission is taken to fill its trays from the first pocket on: its quantity is
 * not the last one's less the failed units, or that one's pockets are not on record. */
bool lot_is_repacked(Store *store, const Lot *lot);
#define LOT_REPACKED_NOTE "the lot is taken as repacked, with no empty pocket before its last unit"

/* Of uint32_t: as draw_sample(), but passing over the pockets that failed units have left empty
 * since the lot was last packed. */
GArray *lot_sample_positions(Store *store, const Lot *lot, GError **error);

/* Refuses a change to the units of a cancelled lot, or of a submission that has a successor, whose
 * positions would shift. */
bool lot_require_changeable(Store *store, const Lot *lot, GError **error);

/* Reads the lot again, judges it, and stores its status and holds. Its report goes to the outbox
 * when that status is new, or the lot is closed and so has new results under an old verdict. With
 * `stop`, which brings no results, a lot whose rejection is certain is closed. Call it in the
 * transaction that changed the results. */
bool lot_update_status(Store *store, Lot *lot, bool stop, const char *name, const char *reason,
                       GError **error);

#endif
