/* Looks for the dark gaps between a panel's pixels. They show that a thing is a panel and in focus,
 * and they count its lines whatever picture it shows. */
#ifndef PATTERNS_COMPARE_LATTICE_H
#define PATTERNS_COMPARE_LATTICE_H

#include "patterns/compare/target.h"

typedef struct {
    bool visible;     /* The gaps are seen between the columns and between the rows. */
    int32_t miscount; /* The box has this many lines too many or too few, in its worse direction. */
} Lattice;

/* Returns what the gaps show inside `box`. The miscount is 0 where they cannot be seen. With
 * `by_outline`, only the box's outline has placed the grid, and its middle is moved onto the gaps.
 */
Lattice lattice_measure(const Photo *photo, Grid *grid, GlassBox box, bool by_outline);

#endif
