/* Measures how far one shot lies from the grid, which was fitted to another. */
#ifndef PATTERNS_LOCATE_SHAKE_H
#define PATTERNS_LOCATE_SHAKE_H

#include "patterns/locate/cells.h"

/* Returns how far the panel in `photo` lies from the cells, in camera pixels. `expected` is the
 * picture that it shows, with 0 or 1 for each pixel. The light in `unlit` is subtracted. A
 * direction in which the picture has no usable edges gives 0. */
Point shake_measure(const Cells *cells, const Photo *photo, const Photo *unlit, Plane expected);

/* Returns whether a shake is at the end of what can be measured, so that it may be larger. */
bool shake_is_too_large(const Cells *cells, Point shake);

#endif
