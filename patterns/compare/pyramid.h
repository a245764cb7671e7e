/* Holds a photograph's light at ever halved sizes, so that it can be sampled at any spacing. */
#ifndef PATTERNS_COMPARE_PYRAMID_H
#define PATTERNS_COMPARE_PYRAMID_H

#include "patterns/locate/thumbnail.h"

#define PYRAMID_LEVELS 10

typedef struct {
    const Photo *photo;
    Plane halved[PYRAMID_LEVELS]; /* The first has half the photograph's width and height. */
} Pyramid;

/* Returns the pyramid of a photograph, which must outlive it. Release it with pyramid_clear(). */
Pyramid pyramid_build(const Photo *photo);

/* Frees the pyramid's planes. */
void pyramid_clear(Pyramid *pyramid);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pyramid, pyramid_clear)

/* Returns the level whose values suit samples that are `spacing_px` camera pixels apart. */
int32_t pyramid_level(double spacing_px);

/* Returns the linear light around a point of the frame, or NAN if the
 * point is outside the frame. */
float pyramid_light(const Pyramid *pyramid, int32_t level, Point at);

#endif
