/* The voltages that a lit module really had: they are read, checked and kept with the unit. */
#ifndef STATION_UNIT_SUPPLIES_H
#define STATION_UNIT_SUPPLIES_H

#include "station/unit/steps.h"

/* Zeroed, it holds no reading. */
typedef struct {
    double volts[MODES][WIRE_RAILS];
    bool read[MODES][WIRE_RAILS];
} Supplies;

/* Reads each rail that the present setup feeds. Returns the present mode's voltages by WireRail,
 * which are NAN after a failure. */
const double *supplies_read(Supplies *supplies, Steps *steps);
/* Sets steps->supply_off_share by those, and ends the test with no verdict if one is far off. */
void supplies_require(const Supplies *supplies, Steps *steps);
/* Appends all that were read to the unit's readings. */
void supplies_record(const Supplies *supplies, Unit *unit);

#endif
