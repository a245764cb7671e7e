/* Reads the supply voltages at the lit module, checks them, and keeps them with the unit. */
#ifndef STATION_UNIT_SUPPLIES_H
#define STATION_UNIT_SUPPLIES_H

#include "station/unit/steps.h"

/* The voltages of one test. A zeroed Supplies holds no reading. */
typedef struct {
    double volts[MODES][WIRE_RAILS];
    bool read[MODES][WIRE_RAILS];
} Supplies;

/* Reads each rail that the present setup feeds. Returns the present mode's voltages, indexed by
 * WireRail. They belong to `supplies`, and are NAN after a failure. */
const double *supplies_read(Supplies *supplies, Steps *steps);

/* Compares the present mode's voltages with their settings, and sets steps->supply_off_share. If
 * one is far off, it halts the steps, and the unit gets no verdict. */
void supplies_require(const Supplies *supplies, Steps *steps);

/* Appends every voltage that was read to the unit's readings, without limits. */
void supplies_record(const Supplies *supplies, Unit *unit);

#endif
