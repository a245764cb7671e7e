/* Finds a module whose luminance changes from one shot to the next. The limit is the part's. */
#include "patterns/checks/checks.h"

#include <math.h>

void survey_check_flicker(Survey *survey, float grey_white)
{
    const double limit = survey->part->criteria.flicker_share;
    if (!(limit > 0) || isnan(grey_white))
        return;
    /* The light of each shot is relative to the all-on picture, which is 1. */
    const float dimmest = fminf(fminf(1, survey->scatter_gain), grey_white);
    const float brightest = fmaxf(fmaxf(1, survey->scatter_gain), grey_white);
    const float change = 1 - dimmest / brightest;
    if (change > limit) {
        g_autofree char *note =
            g_strdup_printf("luminance changes by %d %% between shots", (int)lroundf(100 * change));
        survey_report(survey, DEFECT_FLICKER, SYMPTOM_OTHER, NOWHERE, NOWHERE, note);
    }
}
