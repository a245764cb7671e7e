/* A quick, coarse look at a whole frame. */
#ifndef PATTERNS_LOCATE_THUMBNAIL_H
#define PATTERNS_LOCATE_THUMBNAIL_H

#include "patterns/image/photo.h"
#include "patterns/image/plane.h"

#define GLIMPSE_STEP_PX 6 /* between its samples */
#define GLIMPSE_LIT 0.16F /* of white, from which a sample counts as lit */

/* In a photograph, the top left pixel's middle is at 0.5, 0.5. */
typedef struct {
    double x, y;
} Point;

/* A coarse view of the light that one photograph has and another lacks. */
typedef struct {
    const Photo *lit, *unlit; /* `unlit` may be NULL */
    Plane gain;               /* in linear light; negative where `unlit` is the brighter */
    float white, loss;        /* the greatest gain and loss over a panel's least area */
    bool grainy;              /* `gain` is the grain of `lit`, not its light */
} Glimpse;

Glimpse glimpse_take(const Photo *lit, const Photo *unlit);
/* Of the scatter: where it is grainy. The panel's own light, thrown back by something near, is not.
 */
Glimpse glimpse_grain(const Photo *scatter, const Photo *unlit);
void glimpse_clear(Glimpse *glimpse);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Glimpse, glimpse_clear)

/* The area where `other` is much brighter than `glimpse`, as a share of the area lit in that. */
double glimpse_excess(const Glimpse *glimpse, const Glimpse *other);

/* The same measure at full resolution, along a short line through `at`. `way` is 1 long. */
float glimpse_across(const Glimpse *glimpse, Point at, Point way);

#endif
