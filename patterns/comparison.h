/* Compares one photograph with any known picture. It has no unlit shot and no second shot, so it
 * sees less than the analysis does. It checks only the pixels that the picture exercises, and
 * ignores any dimming that a scan band could explain. */
#ifndef PATTERNS_COMPARISON_H
#define PATTERNS_COMPARISON_H

#include "patterns/analysis.h"

/* Finds the picture in the photograph, judges it, and overwrites `analysis` with the result.
 * `expected` is each pixel's share of full luminance, and must have a lit pixel. `corners` is the
 * panel's four corners, clockwise from the top left, or NULL to search for them. Returns the share
 * of the pixels that are lit or unlit as expected. If the picture is not found, it returns NAN and
 * sets the analysis's trouble. Release the result with analysis_clear(). */
double comparison_run(const Part *part, Plane expected, const Photo *photo, const Point *corners,
                      Analysis *analysis);

#endif
