/* Whether an open rig's readings can be trusted: its calibration, and the shift's golden module. */
#ifndef STATION_UNIT_READINESS_H
#define STATION_UNIT_READINESS_H

#include "db/store/store.h"
#include "station/unit/rig.h"

/* What is wrong with its calibration, with the remedy; or NULL. */
const char *readiness_of_calibration(const Rig *rig);
/* For a unit's record. `light` is the light sensor's calibration, or NULL. */
void readiness_describe(const Rig *rig, const double *light, Unit *unit);

/* Before each unit. Fails where testing is blocked, and otherwise sets *warning, or makes it NULL.
 */
bool readiness_check(Rig *rig, Store *store, const char **warning, GError **error);

#endif
