/* Learns from one photograph how this camera shows a healthy pixel: its blur, the light on the
 * glass, row loading and bands. What is left over is each pixel's own light, and the noise. */
#ifndef PATTERNS_COMPARE_READING_H
#define PATTERNS_COMPARE_READING_H

#include "patterns/compare/samples.h"

/* Pixels that a camera shows equally well. Those at an edge of the picture are less certain. */
typedef enum {
    SURROUND_DARK,       /* It is unlit, and so are its eight neighbours. */
    SURROUND_UNLIT_EDGE, /* It is unlit beside a lit one. */
    SURROUND_LIT_EDGE,   /* It is lit beside an unlit one. */
    SURROUND_LIT,        /* It is lit, and so are its eight neighbours. */
    SURROUNDS
} Surround;

/* The planes have the panel's size. Lights are shares of a healthy lit pixel's. */
typedef struct {
    const Part *part;
    Plane sent;   /* What each pixel should show. The reading does not own it. */
    Plane light;  /* What the camera saw at each pixel. */
    Plane tint;   /* See Samples. */
    Plane ground; /* The light that lies on the glass there, and is not the panel's. */
    /* A lit pixel's light over what the blur and the row loading predict. It keeps bands and
     * stains. It is NAN for an unlit pixel. */
    Plane gain;
    Plane
        own; /* Each pixel's own light without the blur, measured against the lit pixels near it. */
    uint8_t surround[PART_MAX_WIDTH * PART_MAX_HEIGHT]; /* A Surround for each pixel. */
    float noise[SURROUNDS];                             /* The standard deviation of `own`. */
    float spill_across, spill_down; /* The share of a line's light that falls on each neighbour. */
} PanelReading;

/* Fills `reading` from samples of a panel that should show `target`, which was made from `sent`.
 * `sent` must outlive the reading. Release it with reading_clear(). */
void reading_make(PanelReading *reading, const Samples *samples, const Target *target, Plane sent);

/* Frees the planes that the reading owns. */
void reading_clear(PanelReading *reading);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PanelReading, reading_clear)

/* Returns whether the pixel at that index of the planes should be lit. */
static inline bool reading_is_lit(const PanelReading *reading, int32_t at)
{
    return reading->sent.at[at] > TARGET_LIT;
}

/* Returns the light that the lit pixels, or the unlit ones, gain from each lit neighbour at a side.
 * Returns NAN if the picture has too little fine detail to tell. */
float reading_neighbour_gain(const PanelReading *reading, bool lit);

/* Returns the median of the values within `reach` of index `at` that are not NAN. Returns NAN if
 * there are fewer than `least`, which must be 1 or more. `reach` is at most 6. */
float median_around(Plane plane, int32_t at, int32_t reach, int32_t least);

#endif
