/* Finds a picture that is shifted on the panel. The grid follows such a picture like any other, so
 * there is a dark line inside the grid and a lit one outside it. The thresholds here were tuned on
 * simulated photographs, by tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

/* A line outside the grid is lit if it has more than this share of a lit pixel's light. */
#define LIT_OUTSIDE 0.4F

bool survey_is_lit_outside(const Survey *survey, const Photo *lit, const Photo *unlit, float light)
{
    const Part *part = survey->part;
    const double w = part->width, h = part->height + part->zone_gap;
    const double gap = part->zone_rows + part->zone_gap - 0.5;
    /* These are the four sides, and then the two edges of the gap of a two-colour panel. */
    const Point lines[][2] = {
        {{-0.5, 0}, {-0.5, h}}, {{w + 0.5, 0}, {w + 0.5, h}},
        {{0, -0.5}, {w, -0.5}}, {{0, h + 0.5}, {w, h + 0.5}},
        {{0, gap}, {w, gap}},   {{0, part->zone_rows + 0.5}, {w, part->zone_rows + 0.5}}};
    const int count = part->zone_gap ? 6 : 4;
    for (int i = 0; i < count; i++) {
        const float on = cells_read_line(survey->cells, lit, lines[i][0], lines[i][1]);
        const float off = cells_read_line(survey->cells, unlit, lines[i][0], lines[i][1]);
        if (on - off > LIT_OUTSIDE * light)
            return true;
    }
    return false;
}

bool survey_is_shifted(const Survey *survey, const Photo *photos)
{
    /* The outermost lines of a panel that is cut off are dark too. */
    if (survey->shifted && !survey->cells->cut_off)
        return true;
    return findings_have_kind(survey->findings, DEFECT_MISSING_LINE) &&
           survey_is_lit_outside(survey, &photos[PICTURE_ALL_ON], &photos[PICTURE_ALL_OFF], 1);
}
