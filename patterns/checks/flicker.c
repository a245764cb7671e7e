/* Finds a module whose luminance changes between two shots of the same picture. Different pictures
 * load the rows differently, so they prove nothing. The limit is the part's. */
#include "patterns/checks/checks.h"

#include <math.h>

void survey_check_flicker(Survey *survey, const Photo *shots)
{
    const double limit = survey->part->criteria.flicker_share;
    if (!(limit > 0) || !shots[SHOT_REPEAT].pixels)
        return;
    const float room = cells_typical_light(survey->cells, &shots[PICTURE_ALL_OFF]);
    const float first = cells_typical_light(survey->cells, &shots[PICTURE_ALL_ON]) - room;
    const float second = cells_typical_light(survey->cells, &shots[SHOT_REPEAT]) - room;
    const float change = survey_deviation(fmaxf(second / first, 0));
    if (change > limit) {
        g_autofree char *note =
            g_strdup_printf("luminance changes by %d %% between shots", (int)lroundf(100 * change));
        survey_report(survey, DEFECT_FLICKER, SYMPTOM_OTHER, NOWHERE, NOWHERE, note);
    }
}
