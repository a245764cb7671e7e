/* Records how good a module's glass is, as readings of the unit. */
#ifndef STATION_UNIT_GLASS_RECORD_H
#define STATION_UNIT_GLASS_RECORD_H

#include "patterns/analysis.h"
#include "station/unit/glass_contrast.h"

/* Appends the glass's readings to the unit, in the supply mode of the pictures, whether or not the
 * part file names them. It adds a defect for a reading outside its limits, unless the camera has
 * named that fault already. Call it once, after all other readings and before the verdict.
 *
 * `analysis` is NULL if no photographs were taken, and `contrast` is zeroed if the light sensor did
 * not measure it. A figure that was not measured is left out. */
void glass_record(Unit *unit, const Part *part, const Analysis *analysis, Contrast contrast);

#endif
