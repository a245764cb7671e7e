/* The thresholds here were tuned on simulated photographs, by tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/survey.h"

#include "patterns/checks/expected.h"

#include <math.h>

/* A glow above this share of full scale is no room light. It is twice what the envelope allows. */
#define MAX_GLOW 0.06
/* The glow of a block is this quantile of its unlit pixels. It is just below the median, so that
 * stuck pixels do not raise it. */
#define GLOW_QUANTILE 0.45
/* The light of a healthy pixel is this quantile of its zone, and at least MIN_HEALTHY_LIGHT, so
 * that many dark pixels do not lower it. */
#define HEALTHY_QUANTILE 0.7
#define MIN_HEALTHY_LIGHT 0.3F
/* A pixel within this share above the limit for a darker pixel is measured again with less
 * noise. */
#define DARKER_MARGIN 0.12F
/* A dim area is the pixels within DIM_REACH of the dimmest one that are at most DIM_MARGIN
 * brighter. */
#define DIM_REACH 6
#define DIM_MARGIN 0.08F

/* Returns the room's light on the glass. It comes from 16 pixels in each 8 x 8 block of the unlit
 * picture. */
static Plane find_glow(const Cells *cells, Plane off)
{
    const Plane glow = plane_new(off.width, off.height);
    for (int32_t z = 0; z < cells->zone_count; z++) {
        const Zone *zone = &cells->zones[z];
        g_auto(Plane) blocks = plane_new(off.width / 8, zone->rows / 8);
        for (int32_t b = 0; b < plane_size(blocks); b++) {
            const float *corner = plane_row(off, zone->first + b / blocks.width * 8) +
                                  b % blocks.width * off.width / blocks.width;
            float some[16];
            for (int32_t k = 0; k < 16; k++)
                some[k] = corner[k / 2 * off.width + k * 5 % 8];
            blocks.at[b] = quantile(some, 16, GLOW_QUANTILE);
        }
        plane_enlarge(blocks, plane_rows(glow, zone->first, zone->rows));
    }
    return glow;
}

static void read_pixels(Survey *survey, const Photo *photos, Plane flat)
{
    const Cells *cells = survey->cells;
    const int32_t count = expected_picture_count(survey->part);
    for (int32_t p = 0; p < count; p++)
        survey->seen[p] = cells_read(cells, &photos[p]);
    g_auto(Plane) glow = find_glow(cells, survey->seen[PICTURE_ALL_OFF]);
    for (int32_t p = 0; p < count; p++) {
        for (int32_t i = 0; i < plane_size(glow); i++)
            survey->seen[p].at[i] -= glow.at[i];
        for (int32_t i = 0; i < plane_size(flat); i++)
            survey->seen[p].at[i] /= flat.at[i];
    }
    survey->blur = cells_blur(cells, survey->seen[PICTURE_SCATTER], survey->scatter);
    for (int32_t p = 0; p < count; p++)
        cells_sharpen(cells, survey->blur, survey->seen[p]);
    for (int32_t z = 0; z < cells->zone_count; z++) {
        const Zone *zone = &cells->zones[z];
        const float glowing = plane_quantile(plane_rows(glow, zone->first, zone->rows), 0.5);
        /* So much glow could hide pixels that never go dark. */
        survey->glowing |= glowing * zone->strongest > MAX_GLOW &&
                           glowing / (1 + glowing) > survey->part->criteria.stuck_share / 2;
        survey->glow = fmaxf(survey->glow, glowing);
        const float lit =
            fmaxf(MIN_HEALTHY_LIGHT,
                  plane_quantile(plane_rows(survey->seen[PICTURE_ALL_ON], zone->first, zone->rows),
                                 HEALTHY_QUANTILE));
        for (int32_t p = 0; p < count; p++) {
            const Plane rows = plane_rows(survey->seen[p], zone->first, zone->rows);
            for (int32_t i = 0; i < plane_size(rows); i++)
                rows.at[i] *= 1 / lit;
        }
    }
}

/* Sharpening moves noise between neighbours. Taking the healthy ones as exactly healthy moves it
 * back, which gives the best estimate of a single pixel. */
static float denoised_light(const Survey *survey, int32_t row, int32_t col)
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

static void mark_pixels(Survey *survey)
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
        } else if (on.at[i] < (darker + DARKER_MARGIN) * level.at[i]) {
            const float light =
                on.at[i] < SURVEY_DEAD ? 0 : denoised_light(survey, i / on.width, i % on.width);
            if (light < darker || on.at[i] < SURVEY_DEAD)
                survey->marks[i] = MARK_DARK;
            else
                survey->darkest = fminf(survey->darkest, light);
        }
    }
}

void survey_read(Survey *survey, const Photo *photos, Plane flat)
{
    read_pixels(survey, photos, flat);
    mark_pixels(survey);
}

void survey_clear(Survey *survey)
{
    for (int32_t p = 0; p < PICTURE_COUNT; p++)
        plane_clear(&survey->seen[p]);
    plane_clear(&survey->level);
}

int32_t survey_line_count(const Survey *survey, bool is_row)
{
    return is_row ? survey->part->height : survey->part->width;
}

PanelLine survey_line(const Survey *survey, bool is_row, int32_t index)
{
    const int32_t width = survey->part->width;
    if (is_row)
        return (PanelLine){
            .is_row = true, .index = index, .first = index * width, .step = 1, .length = width};
    return (PanelLine){
        .index = index, .first = index, .step = width, .length = survey->part->height};
}

void survey_explain_line(Survey *survey, PanelLine line)
{
    for (int32_t k = 0; k < line.length; k++)
        survey->marks[line.first + k * line.step] |= MARK_EXPLAINED;
}

void survey_report(Survey *survey, DefectKind kind, Symptom symptom, int32_t row, int32_t col,
                   const char *note)
{
    Finding finding = finding_new(survey->part, kind, FOUND_BY_CAMERA, note);
    finding.row = row;
    finding.col = col;
    finding.symptom = symptom;
    findings_add(survey->findings, finding);
}

void survey_report_line(Survey *survey, PanelLine line, DefectKind kind, Symptom symptom,
                        const char *note)
{
    if (line.is_row)
        survey_report(survey, kind, symptom, line.index, NOWHERE, note);
    else
        survey_report(survey, kind, symptom, NOWHERE, line.index, note);
    survey_explain_line(survey, line);
}

void survey_report_uneven(Survey *survey, int32_t row, int32_t col, float share, const char *what)
{
    char note[sizeof survey->findings->at->note];
    g_snprintf(note, sizeof note, "%s %.0f %%", what, 100 * share);
    if (!findings_have_kind(survey->findings, DEFECT_UN_UNIFORM))
        findings_note(survey->findings, survey->part, DEFECT_UN_UNIFORM, row, col, note);
}

float survey_find_dimmest(Plane plane, int32_t *row, int32_t *col)
{
    int32_t at = 0;
    float lowest = plane.at[0];
    for (int32_t i = 1; i < plane_size(plane); i++) {
        if (plane.at[i] < lowest) {
            lowest = plane.at[i];
            at = i;
        }
    }
    const int32_t at_row = at / plane.width, at_col = at % plane.width;
    int32_t rows = 0, cols = 0, count = 0;
    for (int32_t r = MAX(0, at_row - DIM_REACH); r <= MIN(plane.height - 1, at_row + DIM_REACH);
         r++) {
        for (int32_t c = MAX(0, at_col - DIM_REACH); c <= MIN(plane.width - 1, at_col + DIM_REACH);
             c++) {
            if (plane_row(plane, r)[c] <= lowest + DIM_MARGIN) {
                rows += r;
                cols += c;
                count++;
            }
        }
    }
    *row = (rows + count / 2) / MAX(count, 1);
    *col = (cols + count / 2) / MAX(count, 1);
    return lowest;
}
