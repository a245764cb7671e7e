/* Finds pixels of the scatter that are wrong although they are right with all pixels on and with
 * all off. The thresholds here were tuned on simulated photographs, by
 * tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

#include <math.h>

/* A pixel is wrong if it differs from what it was sent by this share of its light. */
#define MIN_STRAY_SHARE 0.6F
/* With more wrong pixels or more bridges than this, the picture as a whole is wrong. */
#define MAX_STRAYS 8
#define MAX_BRIDGES 4

bool survey_check_strays(Survey *survey)
{
    const Plane seen = survey->seen[PICTURE_SCATTER];
    int32_t strays = 0;
    for (int32_t i = 0; i < plane_size(seen) && strays <= MAX_STRAYS; i++) {
        const float own = survey->seen[PICTURE_ALL_ON].at[i], around = survey->level.at[i];
        const float lit = MAX(own, around);
        if (survey->marks[i] ||
            fabsf(seen.at[i] - survey->scatter.at[i] * own) < MIN_STRAY_SHARE * lit)
            continue;
        findings_note(survey->findings, survey->part, DEFECT_PIXEL_SHORT, i / seen.width,
                      i % seen.width, "follows other pixels");
        strays++;
    }
    return strays <= MAX_STRAYS && survey->bridges <= MAX_BRIDGES;
}
