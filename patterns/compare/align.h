/* Moves a grid until the photograph, seen through it, matches a picture. It makes only the moves
 * that a camera can cause: a change of perspective, and a lens's barrel or pincushion. */
#ifndef PATTERNS_COMPARE_ALIGN_H
#define PATTERNS_COMPARE_ALIGN_H

#include "patterns/compare/pyramid.h"
#include "patterns/compare/target.h"

/* Improves `grid` by up to `steps` steps of least squares on `sketch`, a sketch of `target`. The
 * grid must be right to about two of the sketch's cells. The lens is fitted only if a cell is at
 * most one pitch. Returns the correlation of the photograph with the sketch, or 0 if the grid is no
 * view of a panel that lies mostly in the frame. */
double align_grid(const Pyramid *pyramid, const Target *target, const Sketch *sketch, int32_t steps,
                  Grid *grid);

#endif
