/* A quick, coarse look at a whole frame. */
#ifndef PATTERNS_LOCATE_THUMBNAIL_H
#define PATTERNS_LOCATE_THUMBNAIL_H

#include "patterns/image/photo.h"
#include "patterns/image/plane.h"

#define THUMBNAIL_STEP_PX 6 /* between its samples */
#define THUMBNAIL_LIT 0.16F /* of white, from which a sample counts as lit */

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
} Thumbnail;

Thumbnail thumbnail_take(const Photo *lit, const Photo *unlit);
/* Of the scatter: where it is grainy. The panel's own light, thrown back by something near, is not.
 */
Thumbnail thumbnail_grain(const Photo *scatter, const Photo *unlit);
void thumbnail_clear(Thumbnail *thumbnail);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Thumbnail, thumbnail_clear)

/* The area where `other` is much brighter than `glimpse`, as a share of the area lit in that. */
double thumbnail_excess(const Thumbnail *thumbnail, const Thumbnail *other);

/* The same measure at full resolution, along a short line through `at`. `way` is 1 long. */
float thumbnail_across(const Thumbnail *thumbnail, Point at, Point way);

#endif
