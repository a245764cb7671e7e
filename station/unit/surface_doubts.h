/* Decides which of the camera's defects dust could have caused. All functions here are pure. */
#ifndef STATION_UNIT_SURFACE_DOUBTS_H
#define STATION_UNIT_SURFACE_DOUBTS_H

#include "patterns/analysis.h"

/* Gives a doubt to each defect of the analysis that dust could explain. `covered` is that of the
 * Surface, and only what lies under a mark then gets DOUBT_SPECK. It is empty if no side light
 * showed the film, and each lone dark pixel then gets DOUBT_DUST. The analysis must have read the
 * pixels. */
void surface_doubts_mark(const Part *part, Plane covered, Analysis *analysis);

/* Adds a defect for each dark pixel among the `open` suspects that the analysis does not report,
 * but that is still dim. Noise can take a real defect just over its threshold, and that must not
 * count as cleaned. The analysis must have read the pixels. */
void surface_doubts_keep_dim(const Part *part, const Findings *open, Analysis *analysis);

#endif
