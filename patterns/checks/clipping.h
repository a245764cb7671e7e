/* Finds out whether a camera has clipped, without knowing the code at which its white lies. */
#ifndef PATTERNS_CHECKS_CLIPPING_H
#define PATTERNS_CHECKS_CLIPPING_H

#include "patterns/locate/cells.h"

/* The verdict of the other checks. It decides how strong the signs of clipping must be. */
typedef enum {
    PRIOR_PASSES,
    PRIOR_IN_DOUBT, /* Clipping could have changed the verdict, so weaker signs are enough. */
    PRIOR_FAILS,    /* The unit fails anyway, so no hidden defect is looked for. */
} PriorVerdict;

/* Returns the share of the lit pixels that the camera clipped, in the colour zone that has the
 * most. `scatter` is the photograph of the picture `expected`. */
double clipping_in_pair(const Cells *cells, const Photo *all_on, const Photo *scatter,
                        Plane expected, PriorVerdict prior);

/* Returns the share of the lit pixels that the camera clipped, from one photograph of `expected`.
 * An empty plane stands for a fully lit panel. One photograph tells less than two, so an even panel
 * at a usual white is taken for clipped. */
double clipping_in_one(const Cells *cells, const Photo *photo, Plane expected);

#endif
