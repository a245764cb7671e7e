/* Finds whole rows and columns that are dark or stuck on. The thresholds here were tuned on
 * simulated photographs, by tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

/* A line is bad as a whole if at most one pixel in this many lacks the mark. */
#define PIXELS_PER_MISS 6

/* Returns whether a marked pixel is fully bad: dead, or stuck on and not only glowing. */
static bool is_fully_bad(const Survey *survey, int32_t at, uint8_t mark)
{
    if (mark == MARK_DARK)
        return survey->seen[PICTURE_ALL_ON].at[at] < SURVEY_DEAD;
    return survey->seen[PICTURE_ALL_OFF].at[at] > survey->part->criteria.stuck_share;
}

/* Returns whether nearly all of the line is fully bad, and some of that is still unexplained. */
static bool line_has_mark(const Survey *survey, PanelLine line, uint8_t mark)
{
    int32_t misses = 0, unexplained = 0;
    for (int32_t k = 0; k < line.length && misses * PIXELS_PER_MISS <= line.length; k++) {
        const uint8_t marks = survey->marks[line.first + k * line.step];
        misses += !(marks & mark) || !is_fully_bad(survey, line.first + k * line.step, mark);
        unexplained += marks == mark;
    }
    return misses * PIXELS_PER_MISS <= line.length && unexplained > 0;
}

static void find_bad_lines(Survey *survey, bool is_row)
{
    const int32_t count = survey_line_count(survey, is_row);
    bool dark_before = false;
    for (int32_t index = 0; index < count; index++) {
        const PanelLine line = survey_line(survey, is_row, index);
        const bool dark = line_has_mark(survey, line, MARK_DARK);
        if (dark)
            survey_report_line(survey, line, DEFECT_MISSING_LINE, SYMPTOM_OTHER, "");
        else if (line_has_mark(survey, line, MARK_STUCK))
            survey_report_line(survey, line, DEFECT_PIXEL_SHORT, SYMPTOM_STUCK_ON, "stuck on");
        if (dark && dark_before && (index == 1 || index == count - 1))
            survey->shifted = true;
        dark_before = dark;
    }
}

void survey_check_lines(Survey *survey)
{
    find_bad_lines(survey, true);
    find_bad_lines(survey, false);
}
