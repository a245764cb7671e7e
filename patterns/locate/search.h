/* Finds any known picture in a single photograph, by moving its corners until the two correlate. */
#ifndef PATTERNS_LOCATE_SEARCH_H
#define PATTERNS_LOCATE_SEARCH_H

#include "patterns/locate/grid.h"

/* `hint` is the panel's corners, clockwise from the top left, or NULL. `expected` has a lit pixel.
 * False when the photograph has no light to fit. */
bool search_picture(const Part *part, Plane expected, const Photo *photo, const Point *hint,
                    Grid *grid);

#endif
