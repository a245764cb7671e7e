/* Finds odd lines that differ from the even ones. The two groups are driven from opposite sides of
 * the glass, so one fault can dim every second line. */
#include "patterns/checks/checks.h"
#include "patterns/checks/line_profile.h"

#include <math.h>

/* Returns the light of the odd lines over that of the even ones. Missing lines count as even. */
static float odd_over_even(const LineProfile *profile, int32_t stretch)
{
    const float *mean = profile->mean[stretch];
    float ratios[PART_MAX_WIDTH] = {0};
    for (int32_t line = 1; line + 1 < profile->count; line++) {
        const float beside = (mean[line - 1] + mean[line + 1]) / 2;
        const float ratio = MIN(mean[line], beside) < SURVEY_DEAD ? 1 : mean[line] / beside;
        ratios[line - 1] = line % 2 ? ratio : 1 / ratio;
    }
    return quantile(ratios, profile->count - 2, 0.5);
}

void survey_check_every_second_line(Survey *survey)
{
    LineProfile measured, *const profile = &measured;
    bool rows_reported = false;
    for (int32_t group = 0; group < line_profile_groups(survey); group++) {
        line_profile_measure(survey, survey->seen[PICTURE_ALL_ON], group, profile);
        const float ratio = odd_over_even(profile, STRETCH_WHOLE),
                    deviation = survey_deviation(ratio);
        survey->worst_line = fmaxf(survey->worst_line, deviation);
        if (!(deviation > survey->part->criteria.line_share))
            continue;
        /* The finding is placed on the first of the dimmer lines. */
        const PanelLine first = survey_line(survey, profile->is_row, profile->first + (ratio < 1));
        g_autofree char *note =
            g_strdup_printf("every second line at %.0f %% of the others", 100 * (1 - deviation));
        if (!first.is_row || !rows_reported)
            survey_report(survey, DEFECT_UN_UNIFORM, SYMPTOM_OTHER,
                          first.is_row ? first.index : NOWHERE,
                          first.is_row ? NOWHERE : first.index, note);
        rows_reported = true;
        survey_level_every_second_line(survey, first, profile->first + profile->count,
                                       1 / (1 - deviation));
    }
}
