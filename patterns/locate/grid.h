/* Where each panel pixel lies in the photographs. */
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

Grid grid_from_corners(const Part *part, const Point corners[4]);

/* The middle of a row, in pitches from the top. */
double grid_row_place(const Grid *grid, int32_t row);
Point grid_point(const Grid *grid, double across, double down);
/* Those of a box on the glass, clockwise from the top left. */
void grid_corners(const Grid *grid, int32_t left, int32_t top, int32_t width, int32_t height,
                  Point corners[4]);
/* Camera pixels a pitch, in the direction that has fewer. */
double grid_pitch_px(const Grid *grid);

/* Bends the grid until `photo` shows `expected` (each pixel's light, 0 to 1) to a small fraction of
 * a pitch. False when it shows another picture, and the grid is then unchanged. */
bool grid_register(Grid *grid, const Photo *photo, Plane expected);

#endif
