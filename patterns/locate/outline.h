/* Finds the lit panel in the frame, to about a pitch. */
#ifndef PATTERNS_LOCATE_OUTLINE_H
#define PATTERNS_LOCATE_OUTLINE_H

#include "patterns/locate/thumbnail.h"

typedef struct {
    Point corners[4]; /* clockwise from the top left */
    double edge_px;   /* the distance over which an edge rises from 20 to 80 % */
    bool cut_off;     /* the light runs out of the frame */
} Outline;

/* The brightest patch of light. With `across_gaps` it takes in patches up to 30 pixels away. */
bool outline_find(const Thumbnail *thumbnail, bool across_gaps, Outline *outline);

/* Of Point: the first and last bright pixel in each row of the brightest patch, which takes in
 * patches up to `gap_px` away. */
GArray *outline_rim(const Thumbnail *thumbnail, int32_t gap_px);

#endif
