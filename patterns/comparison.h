/* Compares one photograph with any known picture. It has no unlit shot and no second shot, so it
 * sees less than the analysis does. It fails a module only for what the camera cannot have caused,
 * and passes one only if the photograph would have shown a defect. See docs/compare.md. */
#ifndef PATTERNS_COMPARISON_H
#define PATTERNS_COMPARISON_H

#include "patterns/analysis.h"
#include "patterns/compare/causes.h"

typedef struct {
    /* The share of the pixels that are lit or unlit as expected, or NAN if the panel is not found.
     */
    double agreement;
    Causes causes; /* Every cause of a retest. It is empty for a pass or a failure. */
} Comparison;

/* Finds the picture in the photograph, judges it, and overwrites `analysis` with the result. Its
 * trouble is the text of the first cause. `expected` is each pixel's share of full luminance, and
 * must have a lit pixel. `corners` is the panel's four corners, clockwise from the top left, or
 * NULL to search for them. Release the analysis with analysis_clear(). */
Comparison comparison_run(const Part *part, Plane expected, const Photo *photo,
                          const Point *corners, Analysis *analysis);

#endif
