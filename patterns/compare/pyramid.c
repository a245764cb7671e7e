#include "patterns/compare/pyramid.h"

#include <math.h>

/* Level 0 is the photograph itself. The edges are repeated. All channels are mixed, because the
 * strongest one blooms first. */
static inline float value_at(const Pyramid *pyramid, const float *linear, int32_t level, int32_t x,
                             int32_t y)
{
    const Photo *photo = pyramid->photo;
    if (level == 0) {
        const uint8_t *codes =
            photo_at(photo, CLAMP(x, 0, photo->width - 1), CLAMP(y, 0, photo->height - 1));
        return photo->channels == 1
                   ? linear[codes[0]]
                   : (linear[codes[0]] + 2 * linear[codes[1]] + linear[codes[2]]) / 4;
    }
    const Plane plane = pyramid->halved[level - 1];
    return plane_row(plane, CLAMP(y, 0, plane.height - 1))[CLAMP(x, 0, plane.width - 1)];
}

Pyramid pyramid_build(const Photo *photo)
{
    const float *linear = photo_linear();
    Pyramid pyramid = {.photo = photo};
    int32_t width = photo->width, height = photo->height;
    for (int32_t level = 0; level < PYRAMID_LEVELS; level++) {
        width = (width + 1) / 2;
        height = (height + 1) / 2;
        const Plane half = plane_new(width, height);
        for (int32_t y = 0; y < height; y++) {
            for (int32_t x = 0; x < width; x++) {
                for (int32_t k = 0; k < 4; k++)
                    plane_row(half, y)[x] +=
                        value_at(&pyramid, linear, level, 2 * x + k % 2, 2 * y + k / 2) / 4;
            }
        }
        pyramid.halved[level] = half;
    }
    return pyramid;
}

void pyramid_clear(Pyramid *pyramid)
{
    for (int32_t level = 0; level < PYRAMID_LEVELS; level++)
        plane_clear(&pyramid->halved[level]);
}

int32_t pyramid_level(double spacing_px)
{
    return spacing_px >= 2 ? (int32_t)fmin(log2(spacing_px), PYRAMID_LEVELS) : 0;
}

float pyramid_light(const Pyramid *pyramid, int32_t level, Point at)
{
    if (!(at.x >= 0 && at.y >= 0 && at.x < pyramid->photo->width && at.y < pyramid->photo->height))
        return NAN;
    const float *linear = level == 0 ? photo_linear() : NULL;
    const float scale = 1.0F / (float)(1 << level);
    const float u = (float)at.x * scale + 0.5F, v = (float)at.y * scale + 0.5F;
    const int32_t x = (int32_t)u, y = (int32_t)v;
    const float fx = u - (float)x, fy = v - (float)y;
    return (1 - fy) * ((1 - fx) * value_at(pyramid, linear, level, x - 1, y - 1) +
                       fx * value_at(pyramid, linear, level, x, y - 1)) +
           fy * ((1 - fx) * value_at(pyramid, linear, level, x - 1, y) +
                 fx * value_at(pyramid, linear, level, x, y));
}
