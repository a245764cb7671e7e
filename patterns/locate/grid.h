/* Maps each pixel of the panel to its place in the photographs. */
#ifndef PATTERNS_LOCATE_GRID_H
#define PATTERNS_LOCATE_GRID_H

#include "config/src/part.h"
#include "patterns/image/fit.h"
#include "patterns/locate/outline.h"

/* Places on the glass count in pitches from its top left corner, the gap between colours included.
 * A cubic moves a place to make up for the lens and for a rough outline; a perspective then takes
 * it into the frame. */
typedef struct {
    int32_t width, height, zone_rows, zone_gap;
    double perspective[8];
    double bend[2][FIT_MAX_TERMS];
} Grid;

/* Returns the unbent grid whose corners lie at these points of the frame, clockwise from the top
 * left. */
Grid grid_from_corners(const Part *part, const Point corners[4]);

/* Returns the middle of a row, in pitches from the top of the glass. */
double grid_row_place(const Grid *grid, int32_t row);

/* Returns the point in the frame of a place on the glass. A coordinate that is absurdly far away is
 * returned as -1e5. */
Point grid_point(const Grid *grid, double across, double down);

/* Fills `corners` with the points in the frame of a box on the glass, clockwise from the top
 * left. */
void grid_corners(const Grid *grid, int32_t left, int32_t top, int32_t width, int32_t height,
                  Point corners[4]);

/* Returns the camera pixels for each pitch at the middle of the panel, in the direction that has
 * fewer. */
double grid_pitch_px(const Grid *grid);

/* Bends the grid until `photo` shows `expected` to a small fraction of a pitch. `expected` is each
 * pixel's light, from 0 to 1. Returns false, and leaves the grid unchanged, if the photograph shows
 * another picture. */
bool grid_register(Grid *grid, const Photo *photo, Plane expected);

#endif
