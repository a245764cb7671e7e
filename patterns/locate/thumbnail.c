#include "patterns/locate/thumbnail.h"

#include <math.h>

/* A third of the smallest panel at the smallest scale. */
#define LEAST_SAMPLES 150

static float pair_light(const Photo *photo, int32_t x, int32_t y, const float *linear)
{
    return photo ? linear[photo_peak(photo, x, y)] + linear[photo_peak(photo, x + 1, y + 1)] : 0;
}

/* What is bright in both, such as a reflection, cancels even with a band or noise on it. */
static float difference(float lit, float unlit)
{
    const float gain = lit - 1.2F * unlit, loss = unlit - 1.2F * lit;
    return (gain + fabsf(gain) - loss - fabsf(loss)) / 2;
}

static void measure_extremes(Thumbnail *thumbnail)
{
    g_auto(Plane) some = plane_new(plane_size(thumbnail->gain) / 7 + 1, 1);
    for (int32_t i = 0; i < plane_size(thumbnail->gain); i += 7)
        some.at[i / 7] = thumbnail->gain.at[i];
    const double share = fmin(0.25, LEAST_SAMPLES / 7.0 / some.width);
    thumbnail->white = fmaxf(0, quantile(some.at, some.width, 1 - share));
    thumbnail->loss = fmaxf(0, -quantile(some.at, some.width, share));
}

static Thumbnail sample_frame(const Photo *lit, const Photo *unlit)
{
    const float *linear = photo_linear();
    Thumbnail thumbnail = {.lit = lit,
                           .unlit = unlit,
                           .gain = plane_new(MAX(1, lit->width / THUMBNAIL_STEP_PX),
                                             MAX(1, lit->height / THUMBNAIL_STEP_PX))};
    for (int32_t row = 0; row < thumbnail.gain.height; row++) {
        float *out = plane_row(thumbnail.gain, row);
        const int32_t y = row * THUMBNAIL_STEP_PX + 2;
        for (int32_t col = 0, x = 2; col < thumbnail.gain.width; col++, x += THUMBNAIL_STEP_PX)
            out[col] =
                difference(pair_light(lit, x, y, linear), pair_light(unlit, x, y, linear)) / 2;
    }
    return thumbnail;
}

Thumbnail thumbnail_take(const Photo *lit, const Photo *unlit)
{
    Thumbnail thumbnail = sample_frame(lit, unlit);
    plane_smooth(thumbnail.gain);
    measure_extremes(&thumbnail);
    return thumbnail;
}

Thumbnail thumbnail_grain(const Photo *scatter, const Photo *unlit)
{
    Thumbnail thumbnail = sample_frame(scatter, unlit);
    const Plane light = thumbnail.gain;
    g_auto(Plane) down = plane_new(light.width, light.height);
    for (int32_t i = 0; i < plane_size(light); i++) {
        const bool last_col = i % light.width == light.width - 1,
                   last_row = i / light.width == light.height - 1;
        down.at[i] = last_row ? 0 : fabsf(light.at[i] - light.at[i + light.width]);
        light.at[i] = last_col ? 0 : fabsf(light.at[i] - light.at[i + 1]);
    }
    plane_smooth(light);
    plane_smooth(down);
    /* A straight edge changes one way only. */
    for (int32_t i = 0; i < plane_size(light); i++)
        light.at[i] = MIN(light.at[i], down.at[i]);
    const float noise = plane_quantile(light, 0.1);
    for (int32_t i = 0; i < plane_size(light); i++)
        light.at[i] -= 2 * noise;
    thumbnail.grainy = true;
    measure_extremes(&thumbnail);
    return thumbnail;
}

void thumbnail_clear(Thumbnail *thumbnail)
{
    plane_clear(&thumbnail->gain);
}

double thumbnail_excess(const Thumbnail *thumbnail, const Thumbnail *other)
{
    int32_t lit = 1, brighter = 0;
    for (int32_t i = 0; i < plane_size(thumbnail->gain); i++) {
        lit += thumbnail->gain.at[i] > THUMBNAIL_LIT * thumbnail->white;
        brighter +=
            other->gain.at[i] > 1.2F * thumbnail->gain.at[i] + THUMBNAIL_LIT * thumbnail->white;
    }
    return (double)brighter / lit;
}

float thumbnail_across(const Thumbnail *thumbnail, Point at, Point way)
{
    const float *linear = photo_linear();
    const int32_t reach = thumbnail->grainy ? 5 : 1, step_px = thumbnail->grainy ? 5 : 2;
    float sum = 0, before = 0;
    for (int32_t k = -reach; k <= reach; k++) {
        const int32_t x = (int32_t)floor(at.x + k * step_px * way.x),
                      y = (int32_t)floor(at.y + k * step_px * way.y);
        const float light =
            difference(linear[photo_peak(thumbnail->lit, x, y)],
                       thumbnail->unlit ? linear[photo_peak(thumbnail->unlit, x, y)] : 0);
        sum += !thumbnail->grainy ? light : k > -reach ? fabsf(light - before) : 0;
        before = light;
    }
    return sum / (float)(2 * reach + 1);
}
