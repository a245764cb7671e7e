/* Checks the supply voltages at the lit module, and keeps them with the unit. */
#ifndef STATION_UNIT_SUPPLIES_H
#define STATION_UNIT_SUPPLIES_H

#include "station/unit/steps.h"

/* The voltages of one test. A zeroed Supplies holds no reading. */
typedef struct {
    double volts[MODES][WIRE_RAILS];
    bool read[MODES][WIRE_RAILS];
} Supplies;

/* Returns the bit 1 << rail for each rail that a setup feeds. */
uint8_t supplies_fed(const Setup *setup);

/* Keeps the voltages of the rails that the present setup feeds, except those that are NAN. */
void supplies_keep(Supplies *supplies, const Steps *steps, const double volts[WIRE_RAILS]);

/* Compares the present mode's voltages with their settings, and sets steps->supply_off_share. If
 * one is far off, it halts the steps, and the unit gets no verdict. */
void supplies_require(const Supplies *supplies, Steps *steps);

/* Appends every voltage that was read to the unit's readings, without limits. */
void supplies_record(const Supplies *supplies, Unit *unit);

#endif
