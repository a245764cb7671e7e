/* Decides whether a rig's readings can be trusted, by its calibration and its golden module. */
#ifndef STATION_UNIT_READINESS_H
#define STATION_UNIT_READINESS_H

#include "db/store.h"
#include "station/unit/rig.h"

/* Returns what is wrong with the calibration of an open rig, with the remedy, or NULL if nothing
 * is. The text is a constant in English. */
const char *readiness_calibration_problem(const Rig *rig);

/* Sets the unit's `calibration` and `calibration_in_doubt` from an open rig. `light` is the three
 * factors with which the light sensor is read, or NULL if it is not used. */
void readiness_describe(const Rig *rig, const double *light, Unit *unit);

/* Checks the calibration and the golden module before a unit's test, and updates the rig's
 * `golden_overdue`. Returns false with `error` set if testing is blocked or the database fails.
 * Otherwise it sets `warning` to a constant text for the operator, or to NULL. */
bool readiness_check(Rig *rig, Store *store, const char **warning, GError **error);

#endif
