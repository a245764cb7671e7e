/* One photograph against any known picture. With no unlit shot and no second one, it sees less than
 * the analysis: only the pixels that the picture tries, and no dimming that a band could explain.
 */
#ifndef PATTERNS_COMPARISON_H
#define PATTERNS_COMPARISON_H

#include "patterns/analysis.h"

/* `expected` is each pixel's share of full luminance, and has a lit pixel. `corners` may be NULL.
 * Returns the share of pixels that are lit or unlit as expected, or NAN when it is not found. */
double comparison_run(const Part *part, Plane expected, const Photo *photo, const Point *corners,
                      Analysis *analysis);

#endif
