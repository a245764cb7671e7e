/* Slides a picture's rough shape over a whole photograph, at every size, to list the places where
 * the panel may be. */
#ifndef PATTERNS_COMPARE_SWEEP_H
#define PATTERNS_COMPARE_SWEEP_H

#include "patterns/compare/pyramid.h"
#include "patterns/compare/target.h"

/* A place where the panel may be. A higher score is a better match, and 1 is the best. */
typedef struct {
    Grid grid;
    double score;
} Candidate;

/* Appends to `candidates`, an array of Candidate, the best places for a panel that is turned
 * clockwise by about `degrees`. It appends none if the photograph has no light on dark ground. With
 * `compressed`, it takes the square root of the light, which helps beside something much brighter.
 */
void sweep_frame(const Pyramid *pyramid, const Target *target, double degrees, bool compressed,
                 GArray *candidates);

#endif
