/* Finds any known picture in a single photograph, by moving its corners until the two correlate. */
#ifndef PATTERNS_LOCATE_SEARCH_H
#define PATTERNS_LOCATE_SEARCH_H

#include "patterns/locate/grid.h"

/* Fits `grid` to the picture `expected`, which must have a lit pixel. `hint` is the panel's
 * corners, clockwise from the top left, or NULL to search the whole frame. Returns false if the
 * photograph has no light to fit. True does not mean that it shows that picture. */
bool search_picture(const Part *part, Plane expected, const Photo *photo, const Point *hint,
                    Grid *grid);

#endif
