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

static void measure_extremes(Glimpse *glimpse)
{
    g_auto(Plane) some = plane_new(plane_size(glimpse->gain) / 7 + 1, 1);
    for (int32_t i = 0; i < plane_size(glimpse->gain); i += 7)
        some.at[i / 7] = glimpse->gain.at[i];
    const double share = fmin(0.25, LEAST_SAMPLES / 7.0 / some.width);
    glimpse->white = fmaxf(0, quantile(some.at, some.width, 1 - share));
    glimpse->loss = fmaxf(0, -quantile(some.at, some.width, share));
}

static Glimpse sample_frame(const Photo *lit, const Photo *unlit)
{
    const float *linear = photo_linear();
    Glimpse glimpse = {.lit = lit,
                       .unlit = unlit,
                       .gain = plane_new(MAX(1, lit->width / GLIMPSE_STEP_PX),
                                         MAX(1, lit->height / GLIMPSE_STEP_PX))};
    for (int32_t row = 0; row < glimpse.gain.height; row++) {
        float *out = plane_row(glimpse.gain, row);
        const int32_t y = row * GLIMPSE_STEP_PX + 2;
        for (int32_t col = 0, x = 2; col < glimpse.gain.width; col++, x += GLIMPSE_STEP_PX)
            out[col] =
                difference(pair_light(lit, x, y, linear), pair_light(unlit, x, y, linear)) / 2;
    }
    return glimpse;
}

Glimpse glimpse_take(const Photo *lit, const Photo *unlit)
{
    Glimpse glimpse = sample_frame(lit, unlit);
    plane_smooth(glimpse.gain);
    measure_extremes(&glimpse);
    return glimpse;
}

Glimpse glimpse_grain(const Photo *scatter, const Photo *unlit)
{
    Glimpse glimpse = sample_frame(scatter, unlit);
    const Plane light = glimpse.gain;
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
    glimpse.grainy = true;
    measure_extremes(&glimpse);
    return glimpse;
}

void glimpse_clear(Glimpse *glimpse)
{
    plane_clear(&glimpse->gain);
}

double glimpse_excess(const Glimpse *glimpse, const Glimpse *other)
{
    int32_t lit = 1, brighter = 0;
    for (int32_t i = 0; i < plane_size(glimpse->gain); i++) {
        lit += glimpse->gain.at[i] > GLIMPSE_LIT * glimpse->white;
        brighter += other->gain.at[i] > 1.2F * glimpse->gain.at[i] + GLIMPSE_LIT * glimpse->white;
    }
    return (double)brighter / lit;
}

float glimpse_across(const Glimpse *glimpse, Point at, Point way)
{
    const float *linear = photo_linear();
    const int32_t reach = glimpse->grainy ? 5 : 1, step_px = glimpse->grainy ? 5 : 2;
    float sum = 0, before = 0;
    for (int32_t k = -reach; k <= reach; k++) {
        const int32_t x = (int32_t)floor(at.x + k * step_px * way.x),
                      y = (int32_t)floor(at.y + k * step_px * way.y);
        const float light =
            difference(linear[photo_peak(glimpse->lit, x, y)],
                       glimpse->unlit ? linear[photo_peak(glimpse->unlit, x, y)] : 0);
        sum += !glimpse->grainy ? light : k > -reach ? fabsf(light - before) : 0;
        before = light;
    }
    return sum / (float)(2 * reach + 1);
}
