/* Finds pixels of the scatter and its inverse that are wrong although they are right with all
 * pixels on and with all off. The thresholds here were tuned on simulated photographs, by
 * tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

#include <math.h>

/* A pixel is wrong if it differs from what it was sent by this share of its light. */
#define MIN_STRAY_SHARE 0.6F
/* With more wrong pixels or more bridges than this, the picture as a whole is wrong. */
#define MAX_STRAYS 8
#define MAX_BRIDGES 4
/* The leak of a single pixel must be this many times the noise, and this many times the limit for
 * a whole line. */
#define NOISE_MARGIN 8
#define SINGLE_PIXEL_FACTOR 1.3F
/* Normal noise has this quantile one standard deviation above its median. */
#define ONE_SIGMA_QUANTILE 0.84
#define NOISE_SAMPLES 512

/* Returns the light above which a single unlit pixel takes its neighbour's data. */
static float find_leak_limit(const Survey *survey)
{
    const Plane unlit = survey->unlit;
    float some[NOISE_SAMPLES] = {0};
    int32_t count = 0;
    for (int32_t i = 0; i < plane_size(unlit) && count < NOISE_SAMPLES;
         i += plane_size(unlit) / (2 * NOISE_SAMPLES) | 1) {
        some[count] = unlit.at[i];
        count += survey->scatter.at[i] == 0;
    }
    const float common = quantile(some, MAX(count, 1), 0.5);
    const float noise = quantile(some, MAX(count, 1), ONE_SIGMA_QUANTILE) - common;
    return common + fmaxf(SINGLE_PIXEL_FACTOR * (float)survey->part->criteria.bridge_share,
                          NOISE_MARGIN * noise);
}

/* Returns whether a pixel stays dark in the picture that lights it. */
static bool stays_dark(const Survey *survey, int32_t at)
{
    const float own = survey->seen[PICTURE_ALL_ON].at[at];
    return own - survey->lit.at[at] >= MIN_STRAY_SHARE * MAX(own, survey->level.at[at]);
}

bool survey_check_strays(Survey *survey, const Photo *unlit_photo)
{
    const Plane unlit = survey->unlit;
    const float leak_limit = fminf(find_leak_limit(survey), MIN_STRAY_SHARE);
    int32_t strays = 0;
    for (int32_t i = 0; i < plane_size(unlit) && strays <= MAX_STRAYS; i++) {
        const bool dark = stays_dark(survey, i);
        if (survey->marks[i] || !(dark || unlit.at[i] > leak_limit))
            continue;
        if (!dark && unlit.at[i] - survey_hot_light(survey, unlit_photo, i) <= leak_limit)
            continue;
        findings_note(survey->findings, survey->part, DEFECT_PIXEL_SHORT, i / unlit.width,
                      i % unlit.width, "follows other pixels");
        strays += dark || unlit.at[i] >= MIN_STRAY_SHARE;
    }
    return strays <= MAX_STRAYS && survey->bridges <= MAX_BRIDGES;
}
