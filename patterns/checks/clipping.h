/* Finds out whether a camera has clipped, without knowing the code at which its white lies. */
#ifndef PATTERNS_CHECKS_CLIPPING_H
#define PATTERNS_CHECKS_CLIPPING_H

#include "patterns/locate/cells.h"

/* What the other checks have made of the unit, which decides how strong the signs must be. */
typedef enum {
    STANDING_PASSES,
    STANDING_IN_DOUBT, /* clipping could have changed its verdict, so weaker signs are enough */
    STANDING_FAILS,    /* so there is no need to look for a hidden defect */
} Standing;

/* Returns the share of the lit pixels that the camera clipped, in the colour zone that has the
 * most. `scatter` is the photograph of the picture `expected`. */
double clipping_in_pair(const Cells *cells, const Photo *all_on, const Photo *scatter,
                        Plane expected, Standing standing);

/* The same from one photograph of `expected`, or of a fully lit panel if that is an empty plane.
 * One photograph says less, so an even panel at a usual white is taken for clipped. */
double clipping_in_one(const Cells *cells, const Photo *photo, Plane expected);

#endif
