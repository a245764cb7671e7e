/* The picture that a photograph is searched for, laid out as it lies on the glass. */
#ifndef PATTERNS_COMPARE_TARGET_H
#define PATTERNS_COMPARE_TARGET_H

#include "patterns/locate/grid.h"

/* A pixel that is sent more than this share of full luminance counts as lit. */
#define TARGET_LIT 0.2F

/* The indexes of the terms of a Grid's bend, where s runs across the glass and t down it. */
enum {
    BEND_1,
    BEND_S,
    BEND_T,
    BEND_SS,
    BEND_ST,
    BEND_TT,
    BEND_SSS,
    BEND_SST,
    BEND_STT,
    BEND_TTT,
    BEND_ZONE
};

/* A box on the glass, in pitches from its top left corner. */
typedef struct {
    int32_t left, top, width, height;
} GlassBox;

typedef struct {
    const Part *part;
    Plane glass;  /* The light of each pixel, with dark rows for the gap between two colours. */
    GlassBox lit; /* The smallest box that holds every lit pixel. */
    double fill;  /* The share of the pixels in that box that are lit. */
} Target;

/* The target at a coarser or finer spacing than the pitch, with a dark margin around its lit box.
 */
typedef struct {
    Plane light;
    Point origin; /* The place on the glass of the first cell's top left corner. */
    double cell;  /* The side of a cell, in pitches. */
} Sketch;

/* Returns the target for `expected`, which must have a lit pixel. With `mirrored`, left and right
 * are swapped. The part must outlive the target. Release it with target_clear(). */
Target target_make(const Part *part, Plane expected, bool mirrored);

/* Frees the target's plane. */
void target_clear(Target *target);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Target, target_clear)

/* Returns the light that is sent to a place on the glass, or 0 beyond the pixels. */
float target_at(const Target *target, int32_t across, int32_t down);

/* How large the four sides of a lit box are in the frame. */
typedef struct {
    double least_px, most_px; /* The camera pixels for each pitch. */
    double foreshortening; /* The smallest scale over the largest. It is 1 from straight ahead. */
} BoxScale;

/* Returns the scale at which `grid` shows the lit box. It is all zeros unless the box is convex and
 * is seen from the front. */
BoxScale target_scale(const Target *target, const Grid *grid);

/* Returns the side of a cell, in pitches, at which only the picture's rough shape is left. */
double target_coarse_cell(const Target *target);

/* Returns the target's mean light in cells of that side. The caller frees the sketch's plane. */
Sketch target_sketch(const Target *target, double cell);

#endif
