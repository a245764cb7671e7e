/* Plans a lot's inspection from its part file and its supplier's switching state. Nothing here
 * writes to the database. */
#ifndef STATION_LOT_PLANNING_H
#define STATION_LOT_PLANNING_H

#include "station/sampling/switching.h"

/* Reads the part file that judges the lot. That is the stored copy with which the delivery's
 * inspection started, or the present file if it has not started. Returns false with `error` set if
 * the file cannot be found or read. */
bool lot_read_part(Store *store, const Lot *lot, Part *part, GError **error);

/* Gives a new or pending lot its plans, its packing and a random seed, and makes it open. With
 * `screen`, every unit is to be tested. Returns false with `error` set if inspection is
 * discontinued, if no plan fits, if the sample would exceed DRAW_MAX_SIZE, or if the database
 * fails. */
bool lot_plan(Store *store, Lot *lot, const Part *part, bool screen, GError **error);

/* Gives the lot its plans at the severities in `classes`, and makes it open. It uses the part's
 * sampling method, with `scheme` in place of the part's own. Discontinued counts as tightened here.
 * Returns false with `error` set if a company's table cannot be read or has no row for the lot. */
bool lot_choose_plans(Lot *lot, const Part *part, Scheme scheme, const Switching classes[CLASSES],
                      GError **error);

#endif
