/* Checks that a module has the controller that its part file names, as far as its bus can tell.
 *
 * The evidence is the width of the RAM, which tells the SH1106 from the SSD1306, SSD1309 and
 * SSD1315. Nothing here tells those three apart, and nothing can be read on SPI. */
#ifndef STATION_UNIT_CONTROLLER_CHECK_H
#define STATION_UNIT_CONTROLLER_CHECK_H

#include "station/unit/steps.h"

/* Probes the powered module. Call it with the display off, because it overwrites a part of the
 * picture. Only the first call in a test does anything.
 *
 * If the RAM proves to have another width, it adds a wrong-display defect that names the
 * controller. If the RAM should be readable over I2C and is not, it adds only an observation,
 * because that proves nothing. It fails as any step does. */
void controller_check_run(Steps *steps);

#endif
