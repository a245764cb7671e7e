/* Un-uniform glass: blotches, falls from end to end, and stains in one colour. */
#include "patterns/checks/survey.h"

#include <math.h>

/* A scan band only ever adds light, and lies elsewhere in each shot. So where the scatter is the
 * dimmer of the two, the all-on picture has a band. Returns the factor that takes it out. */
static Plane find_bands(Survey *survey, const Zone *zone)
{
    const int32_t width = survey->part->width;
    const float *on = survey->seen[PICTURE_ALL_ON].at, *seen = survey->seen[PICTURE_SCATTER].at;
    g_auto(Plane) blocks = plane_new(width / 16, zone->rows / 4);
    for (int32_t b = 0; b < plane_size(blocks); b++) {
        const int32_t corner =
            (zone->first + b / blocks.width * 4) * width + b % blocks.width * width / blocks.width;
        float above = 1e-3F, below = 1e-3F;
        for (int32_t k = 0; k < 64; k++) {
            const int32_t i = corner + k / 16 * width + k % 16;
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
    survey->band_span =
        fmaxf(survey->band_span, plane_quantile(blocks, 0.97) / plane_quantile(blocks, 0.03));
    for (int32_t b = 0; b < plane_size(blocks); b++)
        blocks.at[b] = CLAMP(blocks.at[b] / gain, 0.85F, 1);
    const Plane factor = plane_new(width, zone->rows);
    plane_enlarge(blocks, factor);
    return factor;
}

/* A unit is un-uniform once. */
static void report(Survey *survey, int32_t row, int32_t col, float share, const char *what)
{
    char note[sizeof survey->findings->at->note];
    g_snprintf(note, sizeof note, "%s %.0f %%", what, 100 * share);
    if (!findings_have_kind(survey->findings, DEFECT_UN_UNIFORM))
        findings_note(survey->findings, survey->part, DEFECT_UN_UNIFORM, row, col, note);
}

/* The middle of the low ground around the lowest value. */
static float lowest(Plane plane, int32_t *row, int32_t *col)
{
    int32_t at = 0;
    float least = plane.at[0];
    for (int32_t i = 1; i < plane_size(plane); i++) {
        if (plane.at[i] < least) {
            least = plane.at[i];
            at = i;
        }
    }
    int32_t rows = 0, cols = 0, count = 0;
    for (int32_t r = MAX(0, at / plane.width - 6); r < MIN(plane.height, at / plane.width + 7);
         r++) {
        for (int32_t c = MAX(0, at % plane.width - 6); c < MIN(plane.width, at % plane.width + 7);
             c++) {
            const bool low = plane_row(plane, r)[c] <= least + 0.08F;
            rows += low * r;
            cols += low * c;
            count += low;
        }
    }
    *row = (rows + count / 2) / MAX(count, 1);
    *col = (cols + count / 2) / MAX(count, 1);
    return least;
}

/* The pixels at the rim of a blotch are darker than their neighbours, but no defects of their own.
 */
static void excuse_rim(Survey *survey, const Zone *zone, Plane even, float limit)
{
    for (int32_t i = 0; i < plane_size(even); i++) {
        const int32_t at = zone->first * even.width + i;
        if (survey->marks[at] != MARK_DARK || survey->seen[PICTURE_ALL_ON].at[at] < SURVEY_DEAD)
            continue;
        for (int32_t k = 0; k < 49; k++) {
            const int32_t row = i / even.width + k / 7 - 3, col = i % even.width + k % 7 - 3;
            if (plane_row(even, CLAMP(row, 0, even.height - 1))[CLAMP(col, 0, even.width - 1)] <
                limit)
                survey->marks[at] |= MARK_EXPLAINED;
        }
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
        for (int32_t row = zone->first + 1; row + 7 < zone->first + zone->rows; row++) {
            for (int32_t col = row % 5; col < level.width; col += 5)
                slopes.at[count++] = plane_row(level, row + 6)[col] / plane_row(level, row)[col];
        }
    }
    const float ratio = count ? quantile(slopes.at, count, 0.5) : 1;
    return powf(fminf(ratio, 1 / ratio), (float)(level.height + survey->part->zone_gap) / 6);
}

void survey_uniformity(Survey *survey)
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
        /* The peak holds some noise, so it counts only where it stands well above the rest. */
        const float brightest = fmaxf(plane_quantile(even, 0.97), 0.93F * peak);
        int32_t row, col;
        const float share = lowest(even, &row, &col) / brightest;
        survey->dimmest = fminf(survey->dimmest, share);
        if (share < limit)
            report(survey, zone->first + row, col, share, "dimmest area at");
        if (findings_have_kind(survey->findings, DEFECT_UN_UNIFORM))
            excuse_rim(survey, zone, even, (limit + 0.07F) * brightest);
    }
    const float fall = survey->cells->zone_count > 1 ? fall_across_zones(survey) : 1;
    if (fall < limit)
        report(survey, NOWHERE, NOWHERE, fall, "falls between top and bottom to");
}

/* Scales a channel to its median. False when it is too faint or too noisy to show a stain. */
static bool prepare_channel(const Survey *survey, const Zone *zone, int c, Plane channel)
{
    const float median = plane_quantile(channel, 0.5);
    if (zone->colour[c] < 0.25F * zone->strongest || median <= 0)
        return false;
    g_auto(Plane) steps = plane_new(plane_size(channel) - 1, 1);
    for (int32_t i = 0; i < steps.width; i++)
        steps.at[i] = fabsf(channel.at[i + 1] - channel.at[i]) / median;
    for (int32_t i = 0; i < plane_size(channel); i++)
        channel.at[i] /= median;
    plane_median(channel, 3);
    return plane_quantile(steps, 0.5) < (1 - survey->part->criteria.uniform_share) / 4;
}

/* Bands, vignetting and dark lines touch all channels alike, and cancel in their ratio. */
static void judge_channels(Survey *survey, const Zone *zone, const Plane all[3])
{
    Plane usable[3];
    int count = 0;
    for (int c = 0; c < 3; c++) {
        usable[count] = plane_rows(all[c], zone->first / 2, zone->rows / 2);
        count += prepare_channel(survey, zone, c, usable[count]);
    }
    if (count < 2)
        return;
    g_auto(Plane) balance = plane_new(usable[0].width, usable[0].height);
    for (int32_t i = 0; i < plane_size(balance); i++) {
        float least = usable[0].at[i], most = least;
        for (int c = 1; c < count; c++) {
            least = MIN(least, usable[c].at[i]);
            most = MAX(most, usable[c].at[i]);
        }
        balance.at[i] = most > 0.7F ? least / most : 1;
    }
    int32_t row, col;
    const float share = lowest(balance, &row, &col);
    if (share < survey->part->criteria.uniform_share)
        report(survey, zone->first + 2 * row, 2 * col, share, "stain with one colour at");
}

void survey_colour(Survey *survey, const Photo *lit, const Photo *unlit)
{
    if (lit->channels != 3)
        return;
    Plane channels[3];
    cells_read_channels(survey->cells, lit, unlit, channels);
    for (int32_t z = 0; z < survey->cells->zone_count; z++)
        judge_channels(survey, &survey->cells->zones[z], channels);
    for (int c = 0; c < 3; c++)
        plane_clear(&channels[c]);
}
