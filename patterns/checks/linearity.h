/* Checks the response with which photographs were read, for a camera whose response is not
 * known. */
#ifndef PATTERNS_CHECKS_LINEARITY_H
#define PATTERNS_CHECKS_LINEARITY_H

#include "patterns/locate/cells.h"

/* A lit pixel spills the same light on each neighbour, lit or not. Returns the spill read on lit
 * pixels over that read on unlit ones: about 1 with the right response, less where the highlights
 * are flattened, and more where they are stretched. Sharpening lowers it too. Returns NAN when the
 * photograph is too sharp to tell. `scatter` is the photograph of the picture `expected`, and
 * `level` is the glass's smoothed light with all pixels on. On a panel of two colours, only the
 * lower zone is used. */
double linearity_measure(const Cells *cells, const Photo *scatter, Plane expected, Plane level);

#endif
