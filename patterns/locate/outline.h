/* Finds the lit panel in the frame, to about a pitch. */
#ifndef PATTERNS_LOCATE_OUTLINE_H
#define PATTERNS_LOCATE_OUTLINE_H

#include "patterns/locate/thumbnail.h"

typedef struct {
    Point corners[4]; /* clockwise from the top left */
    double edge_px;   /* the distance over which an edge rises from 20 to 80 % */
    bool cut_off;     /* the light runs out of the frame */
} Outline;

/* Finds the outline of the brightest patch of light. With `across_gaps`, patches up to 30 camera
 * pixels apart count as one. Returns false if the patch is too small or has no four clear sides.
 * `cut_off` and rough corners may be set even then. */
bool outline_find(const Thumbnail *thumbnail, bool across_gaps, Outline *outline);

#endif
