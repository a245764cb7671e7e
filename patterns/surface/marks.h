/* Finds dust and scratches in a photograph of the unlit panel under the side light. */
#ifndef PATTERNS_SURFACE_MARKS_H
#define PATTERNS_SURFACE_MARKS_H

#include "patterns/locate/grid.h"

/* The straightened picture has this many samples for each pitch. */
#define SURFACE_SCALE 6
/* It reaches this many pitches beyond the pixels. The edges of the glass, which shine too, are
 * further out on every shipped part. */
#define SURFACE_MARGIN 4

/* One thing that shines. The lens's blur adds to its sizes, so a mark that is narrower than about
 * half a pitch reads as half a pitch. */
typedef struct {
    int32_t row, col; /* The panel's pixel that is nearest to its middle. */
    double length_m, width_m;
    bool is_scratch; /* It is long and thin. Any other mark is a spot. */
    bool is_point;   /* It is a spot so small that its size is mostly that of the blur. */
    int32_t left, top, right, bottom; /* Its box in the straightened picture, edges included. */
} Mark;

/* A zeroed Surface is empty. */
typedef struct {
    Plane shine;   /* The straightened picture: the light that the side light adds, from 0 to 1. */
    GArray *marks; /* Each is a Mark. The longest is first. */
    Plane covered; /* It is 1 for each pixel of the panel that a mark may shade, and otherwise 0. */
} Surface;

/* Returns whether the side light makes anything in the frame brighter. `lit` was taken with it, and
 * `unlit` without it. Both show a dark panel, and have 8-bit sRGB samples and the same size. */
bool surface_is_lit(const Photo *lit, const Photo *unlit);

/* Finds the marks on the panel that `grid` locates in those two photographs. It cannot fail. The
 * caller releases the result with surface_clear(). */
Surface surface_find(const Part *part, const Grid *grid, const Photo *lit, const Photo *unlit);

/* Frees a surface and leaves it empty. */
void surface_clear(Surface *surface);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Surface, surface_clear)

#endif
