/* A grey-scale panel's levels, and its steadiness from shot to shot. */
#include "patterns/checks/survey.h"

#include <math.h>

#define LEVELS (PICTURE_WHITE + 1)

/* Each row's mean light at each level, as a share of the all-on picture's. */
static Plane measure_levels(const Survey *survey)
{
    const Plane seen = survey->seen[PICTURE_GREY], lights = plane_new(seen.height, LEVELS);
    uint8_t levels[PART_MAX_WIDTH] = {0};
    for (int32_t col = 0; col < seen.width; col++)
        levels[col] = picture_level(PICTURE_GREY, seen.width, 0, col);
    for (int32_t row = 0; row < seen.height; row++) {
        float above[LEVELS] = {0}, below[LEVELS] = {0};
        for (int32_t col = 0, i = row * seen.width; col < seen.width; col++, i++) {
            above[levels[col]] += survey->marks[i] ? 0 : seen.at[i];
            below[levels[col]] += survey->marks[i] ? 0 : survey->level.at[i];
        }
        for (int level = 0; level < LEVELS; level++)
            plane_row(lights, level)[row] =
                below[level] > 0 ? above[level] / below[level] : picture_light(level);
    }
    return lights;
}

static void report(Survey *survey, DefectKind kind, const char *format, int number)
{
    g_autofree char *note = g_strdup_printf(format, number);
    if (!findings_have_kind(survey->findings, kind))
        findings_note(survey->findings, survey->part, kind, NOWHERE, NOWHERE, note);
}

/* Steps are taken row by row, between bars that lie side by side, so that bands cancel. */
static void judge_levels(Survey *survey, Plane lights, float white)
{
    for (int level = 0; level < LEVELS; level++) {
        const float light = plane_quantile(plane_rows(lights, level, 1), 0.5) / white;
        if (fabsf(light - picture_light(level)) > survey->part->criteria.grey_share)
            report(survey, DEFECT_WRONG_DISPLAY, "grey level %d has the wrong luminance", level);
        float steps[PART_MAX_HEIGHT] = {0};
        for (int32_t row = 0; row < lights.width && level > 1; row++)
            steps[row] = plane_row(lights, level)[row] - plane_row(lights, level - 1)[row];
        if (level > 1 && quantile(steps, lights.width, 0.5) < white * picture_light(2) / 3)
            report(survey, DEFECT_WRONG_DISPLAY, "grey level %d is no brighter than the one below",
                   level);
    }
}

void survey_grey(Survey *survey)
{
    const Criteria *criteria = &survey->part->criteria;
    float least = fminf(1, survey->scatter_gain), most = fmaxf(1, survey->scatter_gain);
    if (criteria->grey_share > 0) {
        g_auto(Plane) lights = measure_levels(survey);
        const float white = fmaxf(0.01F, plane_quantile(plane_rows(lights, PICTURE_WHITE, 1), 0.5));
        judge_levels(survey, lights, white);
        if (findings_have_kind(survey->findings, DEFECT_WRONG_DISPLAY))
            return;
        least = fminf(least, white);
        most = fmaxf(most, white);
    }
    if (criteria->flicker_share > 0 && 1 - least / most > criteria->flicker_share)
        report(survey, DEFECT_FLICKER, "luminance changes by %d %% between shots",
               (int)lroundf(100 * (1 - least / most)));
}
