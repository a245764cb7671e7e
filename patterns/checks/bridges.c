/* Finds neighbouring lines that are bridged. Such lines show the same light wherever they were sent
 * different data. The thresholds here were tuned on simulated photographs, by
 * tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

#include <math.h>

/* Two lines are bridged if their mean contrast is below this. Healthy lines have about 1. */
#define MAX_BRIDGED_CONTRAST 0.25F
/* They must have been sent different data in at least this many pixels. The scatter gives five. */
#define MIN_DIFFERING_PIXELS 4
/* The comparison stops early once the total contrast exceeds this for each pixel of the line. */
#define GIVE_UP_CONTRAST 0.15F

/* `next` is the distance in a plane from a pixel of the line to its neighbour in the next line. */
static bool is_bridged(const Survey *survey, PanelLine line, int32_t next)
{
    const float *on = survey->seen[PICTURE_ALL_ON].at, *seen = survey->seen[PICTURE_SCATTER].at;
    const float *sent = survey->scatter.at;
    float contrast = 0;
    int32_t count = 0;
    for (int32_t k = 0, i = line.first; k < line.length; k++, i += line.step) {
        if (sent[i] == sent[i + next] || on[i] < SURVEY_DEAD || on[i + next] < SURVEY_DEAD ||
            (survey->marks[i] | survey->marks[i + next]) & MARK_STUCK)
            continue;
        contrast += fabsf(seen[i] / on[i] - seen[i + next] / on[i + next]);
        count++;
        if (contrast > GIVE_UP_CONTRAST * (float)line.length)
            return false;
    }
    return count >= MIN_DIFFERING_PIXELS && contrast < MAX_BRIDGED_CONTRAST * (float)count;
}

static void find_bridges(Survey *survey, bool is_row)
{
    for (int32_t index = 0; index + 1 < survey_line_count(survey, is_row); index++) {
        const PanelLine line = survey_line(survey, is_row, index);
        const PanelLine next = survey_line(survey, is_row, index + 1);
        if (!is_bridged(survey, line, next.first - line.first))
            continue;
        survey_report_line(survey, line, DEFECT_PIXEL_SHORT, SYMPTOM_OTHER,
                           "bridged to the next line");
        survey_explain_line(survey, next);
        survey->bridges++;
    }
}

void survey_check_bridges(Survey *survey)
{
    find_bridges(survey, true);
    find_bridges(survey, false);
}
