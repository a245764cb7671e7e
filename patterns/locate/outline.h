/* Finds the lit panel in the frame, to about a pitch. */
#ifndef PATTERNS_LOCATE_OUTLINE_H
#define PATTERNS_LOCATE_OUTLINE_H

#include "patterns/photo.h"
#include "patterns/plane.h"

/* In a photograph, the top left pixel's middle is at 0.5, 0.5. */
typedef struct {
    double x, y;
} Point;

/* A coarse view of the light that one photograph has and another lacks. */
typedef struct {
    const Photo *lit, *unlit; /* `unlit` may be NULL */
    Plane gain;               /* in linear light; negative where `unlit` is the brighter */
    float white, loss;        /* the greatest gain and loss over a panel's least area */
} Glimpse;

Glimpse glimpse_take(const Photo *lit, const Photo *unlit);
void glimpse_clear(Glimpse *glimpse);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Glimpse, glimpse_clear)

/* The area where `other` is much brighter than `glimpse`, as a share of the area lit in that. */
double glimpse_excess(const Glimpse *glimpse, const Glimpse *other);

typedef struct {
    Point corners[4]; /* clockwise from the top left */
    double edge_px;   /* the distance over which an edge rises from 20 to 80 % */
    bool cut_off;     /* the light runs out of the frame */
} Outline;

/* The brightest patch of light. With `across_gaps` it takes in patches up to 30 pixels away. */
bool outline_find(const Glimpse *glimpse, bool across_gaps, Outline *outline);

/* Of Point: the first and last bright pixel in each row of the brightest patch, which takes in
 * patches up to `gap_px` away. */
GArray *outline_rim(const Glimpse *glimpse, int32_t gap_px);

#endif
