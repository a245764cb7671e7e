/* Has the fixture test a module's signal pins on every bus that the part has, and its display RAM
 * where that can be read. The fixture tests the pins within the next power-up, which fails if one
 * is faulty. It tests the RAM within the wait of the power-down after that. */
#ifndef STATION_UNIT_PIN_CHECK_H
#define STATION_UNIT_PIN_CHECK_H

#include "station/unit/steps.h"

/* Asks for both tests. Call it once, before the first power-up. If the firmware is too old for
 * them, it adds an observation that says so. Otherwise it fails as any step does. */
void pin_check_arm(Steps *steps);

/* Fetches the results, and adds their defects to the unit. Call it after steps_finish(). If a pin
 * is faulty, the test's failure then names it. It fails the test if the results cannot be had. */
void pin_check_collect(Steps *steps);

#endif
