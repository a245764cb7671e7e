/* Finds un-uniform glass: a blotch, or a fall of luminance from one end to the other. The
 * thresholds here were tuned on simulated photographs, by tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

#include <math.h>

/* Scan bands are measured in blocks of this many pixels. */
#define BAND_BLOCK_COLS 16
#define BAND_BLOCK_ROWS 4
/* A band is never corrected by a smaller factor, or a stain could be corrected away. */
#define MIN_BAND_FACTOR 0.85F
/* These quantiles stand for the smallest and the largest value, without the outliers. */
#define LOW_QUANTILE 0.03
#define HIGH_QUANTILE 0.97
/* The brightest pixel holds some noise, so only this share of it counts. */
#define PEAK_SHARE 0.93F
/* The rim of a blotch is within RIM_REACH pixels of glass that is at most RIM_MARGIN above the
 * limit. */
#define RIM_REACH 3
#define RIM_MARGIN 0.07F
/* A slope is measured over this many rows, in one column of every SLOPE_COL_STEP. */
#define SLOPE_ROWS 6
#define SLOPE_COL_STEP 5

/* A scan band only ever adds light, and lies elsewhere in each shot. So where the scatter is the
 * dimmer of the two, the all-on picture has a band. Returns the factor that takes it out. */
static Plane find_bands(Survey *survey, const Zone *zone)
{
    const int32_t width = survey->part->width;
    const float *on = survey->seen[PICTURE_ALL_ON].at, *seen = survey->seen[PICTURE_SCATTER].at;
    g_auto(Plane) blocks = plane_new(width / BAND_BLOCK_COLS, zone->rows / BAND_BLOCK_ROWS);
    for (int32_t b = 0; b < plane_size(blocks); b++) {
        const int32_t corner = (zone->first + b / blocks.width * BAND_BLOCK_ROWS) * width +
                               b % blocks.width * width / blocks.width;
        /* The small constants only keep the ratio finite and above 0. */
        float above = 1e-3F, below = 1e-3F;
        for (int32_t k = 0; k < BAND_BLOCK_COLS * BAND_BLOCK_ROWS; k++) {
            const int32_t i = corner + k / BAND_BLOCK_COLS * width + k % BAND_BLOCK_COLS;
            const float use = survey->marks[i] ? 0 : survey->scatter.at[i];
            above += use * seen[i];
            below += use * on[i];
        }
        blocks.at[b] = fmaxf(above / below, 0.01F);
    }
    const float gain = plane_quantile(blocks, 0.5);
    survey->scatter_gain = gain;
    /* From here on the scatter is as bright as the all-on picture, zone by zone. */
    for (int32_t i = zone->first * width; i < (zone->first + zone->rows) * width; i++)
        survey->seen[PICTURE_SCATTER].at[i] /= gain;
    survey->band_span = fmaxf(survey->band_span, plane_quantile(blocks, HIGH_QUANTILE) /
                                                     plane_quantile(blocks, LOW_QUANTILE));
    for (int32_t b = 0; b < plane_size(blocks); b++)
        blocks.at[b] = CLAMP(blocks.at[b] / gain, MIN_BAND_FACTOR, 1);
    const Plane factor = plane_new(width, zone->rows);
    plane_enlarge(blocks, factor);
    return factor;
}

static bool is_near_dim_glass(Plane even, int32_t at, float limit)
{
    const int32_t row = at / even.width, col = at % even.width;
    for (int32_t r = MAX(0, row - RIM_REACH); r <= MIN(even.height - 1, row + RIM_REACH); r++) {
        for (int32_t c = MAX(0, col - RIM_REACH); c <= MIN(even.width - 1, col + RIM_REACH); c++) {
            if (plane_row(even, r)[c] < limit)
                return true;
        }
    }
    return false;
}

/* The pixels at the rim of a blotch are darker than their neighbours, but they are part of it. */
static void explain_rim(Survey *survey, const Zone *zone, Plane even, float limit)
{
    for (int32_t i = 0; i < plane_size(even); i++) {
        const int32_t at = zone->first * even.width + i;
        if (survey->marks[at] != MARK_DARK || survey->seen[PICTURE_ALL_ON].at[at] < SURVEY_DEAD)
            continue;
        if (is_near_dim_glass(even, i, limit))
            survey->marks[at] |= MARK_EXPLAINED;
    }
}

/* Each colour zone sees only part of a fall from top to bottom. The median slope, which a band's
 * edges cannot move, is carried over the whole height. */
static float fall_across_zones(const Survey *survey)
{
    const Plane level = survey->level;
    g_auto(Plane) slopes = plane_new(plane_size(level), 1);
    int32_t count = 0;
    for (int32_t z = 0; z < survey->cells->zone_count; z++) {
        const Zone *zone = &survey->cells->zones[z];
        for (int32_t row = zone->first + 1; row + SLOPE_ROWS + 1 < zone->first + zone->rows;
             row++) {
            for (int32_t col = row % SLOPE_COL_STEP; col < level.width; col += SLOPE_COL_STEP)
                slopes.at[count++] =
                    plane_row(level, row + SLOPE_ROWS)[col] / plane_row(level, row)[col];
        }
    }
    const float ratio = count ? quantile(slopes.at, count, 0.5) : 1;
    return powf(fminf(ratio, 1 / ratio),
                (float)(level.height + survey->part->zone_gap) / SLOPE_ROWS);
}

void survey_check_uniformity(Survey *survey)
{
    const float limit = (float)survey->part->criteria.uniform_share;
    survey->dimmest = 1;
    for (int32_t z = 0; z < survey->cells->zone_count; z++) {
        const Zone *zone = &survey->cells->zones[z];
        g_auto(Plane) even = find_bands(survey, zone);
        const float *level = plane_row(survey->level, zone->first);
        for (int32_t i = 0; i < plane_size(even); i++)
            even.at[i] *= level[i];
        plane_smooth(even);
        float peak = 0;
        for (int32_t i = 0; i < plane_size(even); i++)
            peak = even.at[i] > peak ? even.at[i] : peak;
        const float brightest = fmaxf(plane_quantile(even, HIGH_QUANTILE), PEAK_SHARE * peak);
        int32_t row, col;
        const float share = survey_find_dimmest(even, &row, &col) / brightest;
        survey->dimmest = fminf(survey->dimmest, share);
        if (share < limit)
            survey_report_uneven(survey, zone->first + row, col, share, "dimmest area at");
        if (findings_have_kind(survey->findings, DEFECT_UN_UNIFORM))
            explain_rim(survey, zone, even, (limit + RIM_MARGIN) * brightest);
    }
    const float fall = survey->cells->zone_count > 1 ? fall_across_zones(survey) : 1;
    if (fall < limit)
        survey_report_uneven(survey, NOWHERE, NOWHERE, fall, "falls between top and bottom to");
}
