/* Takes the moire out of the all-on picture. With few camera pixels to a pitch and a sharp lens, a
 * pixel's reading depends on where its middle lies between the camera's pixels and colour filters.
 * That dependence is learnt from the whole zone, in which it repeats many times. The thresholds
 * here were tuned on simulated photographs, by tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

#include <math.h>

enum {
    /* A Bayer filter repeats after this many camera pixels, which are cut into this many phases. */
    PERIOD_PX = 2,
    PHASES = 12,
};
/* From this many camera pixels to a pitch on, there is no moire to speak of. */
#define MAX_PITCH_PX 6.5
/* A pixel that deviates by more than this may be a defect, and teaches nothing. */
#define MAX_DEVIATION 0.18F
/* Each phase starts with this many pixels without moire, so that one line cannot set it. */
#define PRIOR_PIXELS 8

static int32_t phase_of(float place_px)
{
    return (int32_t)((uint32_t)(int32_t)(place_px * ((float)PHASES / PERIOD_PX)) % PHASES);
}

static void correct_zone(Survey *survey, const Zone *zone)
{
    const int32_t first = zone->first * survey->part->width,
                  size = zone->rows * survey->part->width;
    const float *x = survey->cells->x.at + first, *y = survey->cells->y.at + first;
    const float *level = survey->level.at + first;
    float *on = survey->seen[PICTURE_ALL_ON].at + first;
    g_autofree uint8_t *phases = g_malloc(size);
    float gains[PHASES * PHASES] = {0}, counts[PHASES * PHASES] = {0};
    for (int32_t i = 0; i < size; i++) {
        const float excess = on[i] / level[i] - 1, use = (float)(fabsf(excess) < MAX_DEVIATION);
        phases[i] = (uint8_t)(phase_of(y[i]) * PHASES + phase_of(x[i]));
        gains[phases[i]] += use * excess;
        counts[phases[i]] += use;
    }
    for (int32_t phase = 0; phase < PHASES * PHASES; phase++)
        gains[phase] = 1 / (1 + gains[phase] / (counts[phase] + PRIOR_PIXELS));
    for (int32_t i = 0; i < size; i++)
        on[i] *= gains[phases[i]];
}

void survey_remove_moire(Survey *survey)
{
    if (grid_pitch_px(&survey->cells->grid) >= MAX_PITCH_PX)
        return;
    for (int32_t z = 0; z < survey->cells->zone_count; z++)
        correct_zone(survey, &survey->cells->zones[z]);
    survey_update_level(survey);
}
