/* Dark and stuck pixels, and the faults that take a whole row or column. */
#include "patterns/checks/survey.h"

#include <math.h>

typedef struct {
    bool is_row;
    int32_t index, first, step, length;
} Line;

static Line line_at(const Survey *survey, bool is_row, int32_t index)
{
    const int32_t width = survey->part->width;
    return is_row ? (Line){true, index, index * width, 1, width}
                  : (Line){false, index, index, width, survey->part->height};
}

static int32_t line_count(const Survey *survey, bool is_row)
{
    return is_row ? survey->part->height : survey->part->width;
}

static void explain(Survey *survey, Line line)
{
    for (int32_t k = 0; k < line.length; k++)
        survey->marks[line.first + k * line.step] |= MARK_EXPLAINED;
}

static void report(Survey *survey, Line line, DefectKind kind, const char *note)
{
    findings_note(survey->findings, survey->part, kind, line.is_row ? line.index : NOWHERE,
                  line.is_row ? NOWHERE : line.index, note);
    explain(survey, line);
}

/* Sharpening moves noise between neighbours. Taking the healthy ones as exactly healthy moves it
 * back, which gives the best estimate of a single pixel. */
static float steadied(const Survey *survey, int32_t row, int32_t col)
{
    const Plane on = survey->seen[PICTURE_ALL_ON];
    const float a = survey->blur.across, d = survey->blur.down;
    const float across = 2 * a / (1 + 2 * a * a), down = 2 * d / (1 + 2 * d * d);
    float light = 1;
    for (int32_t r = MAX(row - 1, 0); r <= MIN(row + 1, on.height - 1); r++) {
        for (int32_t c = MAX(col - 1, 0); c <= MIN(col + 1, on.width - 1); c++) {
            const float excess = plane_row(on, r)[c] / plane_row(survey->level, r)[c] - 1;
            if ((r == row && c == col) || fabsf(excess) < 1 - survey->part->criteria.darker_share)
                light += excess * (r == row ? 1 : down) * (c == col ? 1 : across);
        }
    }
    return light;
}

void survey_mark_pixels(Survey *survey)
{
    const Plane on = survey->seen[PICTURE_ALL_ON], off = survey->seen[PICTURE_ALL_OFF];
    const Criteria *criteria = &survey->part->criteria;
    const Plane level = survey->level = plane_copy(on);
    for (int32_t i = 0; i < plane_size(on); i++)
        level.at[i] = on.at[i] < SURVEY_DEAD ? 1 : on.at[i];
    for (int32_t z = 0; z < survey->cells->zone_count; z++)
        plane_median(plane_rows(level, survey->cells->zones[z].first, survey->cells->zones[z].rows),
                     5);
    const float darker = (float)criteria->darker_share, stuck = (float)criteria->stuck_share;
    survey->darkest = 1;
    for (int32_t i = 0; i < plane_size(on); i++) {
        if (off.at[i] > stuck * level.at[i]) {
            survey->marks[i] = MARK_STUCK;
        } else if (on.at[i] < (darker + 0.12F) * level.at[i]) {
            const float light =
                on.at[i] < SURVEY_DEAD ? 0 : steadied(survey, i / on.width, i % on.width);
            if (light < darker || on.at[i] < SURVEY_DEAD)
                survey->marks[i] = MARK_DARK;
            else
                survey->darkest = fminf(survey->darkest, light);
        }
    }
}

/* Bridged lines show the same light wherever they were sent different data, be it on, off or half.
 */
static bool joined(const Survey *survey, Line line, int32_t next)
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
        if (contrast > 0.15F * (float)line.length)
            return false;
    }
    return count >= 4 && contrast < 0.25F * (float)count;
}

void survey_bridges(Survey *survey)
{
    for (int is_row = 1; is_row >= 0; is_row--) {
        for (int32_t index = 0; index + 1 < line_count(survey, is_row); index++) {
            const Line line = line_at(survey, is_row, index),
                       next = line_at(survey, is_row, index + 1);
            if (!joined(survey, line, next.first - line.first))
                continue;
            report(survey, line, DEFECT_PIXEL_SHORT, "bridged to the next line");
            explain(survey, next);
            survey->bridges++;
        }
    }
}

/* Whether nearly all of the line has the mark, and not all of that is accounted for. */
static bool marked(const Survey *survey, Line line, uint8_t mark)
{
    int32_t misses = 0, fresh = 0;
    for (int32_t k = 0; k < line.length && misses * 6 <= line.length; k++) {
        const uint8_t marks = survey->marks[line.first + k * line.step];
        misses += !(marks & mark);
        fresh += marks == mark;
    }
    return misses * 6 <= line.length && fresh > 0;
}

void survey_whole_lines(Survey *survey)
{
    for (int is_row = 1; is_row >= 0; is_row--) {
        const int32_t count = line_count(survey, is_row);
        bool dark_before = false;
        for (int32_t index = 0; index < count; index++) {
            const Line line = line_at(survey, is_row, index);
            const bool dark = marked(survey, line, MARK_DARK);
            if (dark)
                report(survey, line, DEFECT_MISSING_LINE, "");
            else if (marked(survey, line, MARK_STUCK))
                report(survey, line, DEFECT_PIXEL_SHORT, "stuck on");
            survey->shifted |= dark && dark_before && (index == 1 || index == count - 1);
            dark_before = dark;
        }
    }
}

bool survey_moved(const Survey *survey)
{
    for (int side = 0; side < 4; side++) {
        const Line line = line_at(survey, side / 2, side % 2 * (line_count(survey, side / 2) - 1));
        /* By halves, since a turn moves one end of a line more than the other. */
        float excess[2] = {0}, lit[2] = {0};
        for (int32_t k = 0, i = line.first; k < line.length; k++, i += line.step) {
            const float seen = survey->seen[PICTURE_SCATTER].at[i];
            excess[2 * k >= line.length] +=
                survey->scatter.at[i] * (seen - survey->seen[PICTURE_ALL_ON].at[i]);
            lit[2 * k >= line.length] += survey->scatter.at[i];
        }
        if (excess[0] > 0.18F * lit[0] + 0.3F || excess[1] > 0.18F * lit[1] + 0.3F)
            return true;
    }
    return false;
}
