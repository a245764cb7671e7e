#include "patterns/comparison.h"

#include "patterns/checks/clipping.h"
#include "patterns/checks/survey.h"
#include "patterns/locate/search.h"

#include <math.h>

#define ANOTHER_PICTURE_BELOW 0.9
#define MOST_CLIPPED 0.35 /* for a pass */
#define MOST_CLIPPED_FOR_FAIL 0.5
#define MOST_STRAYS 16
#define LEAST_PATCH 6 /* pixels of an un-uniform area */

typedef struct {
    Survey survey; /* for its marks */
    Plane expected;
    Plane most, least; /* each pixel's best and worst colour channel; a healthy lit one is 1 */
    double clipped;    /* share of the lit pixels */
} Comparison;

/* The median of the light over what is expected, or with `lit` false of the unlit pixels' light. */
static float typical(Plane seen, Plane expected, bool lit)
{
    g_auto(Plane) values = plane_new(plane_size(seen), 1);
    int32_t count = 0;
    for (int32_t i = 0; i < plane_size(seen); i++) {
        if (lit ? expected.at[i] > 0.2F : expected.at[i] == 0)
            values.at[count++] = lit ? seen.at[i] / expected.at[i] : seen.at[i];
    }
    return count ? quantile(values.at, count, 0.5) : 0;
}

static void read_channel(Comparison *c, Cells *cells, const Photo *photo, int channel)
{
    cells_use_channel(cells, channel);
    g_auto(Plane) seen = cells_read(cells, photo);
    cells_sharpen(cells,
                  (Blur){fminf(c->survey.blur.across, 0.22F), fminf(c->survey.blur.down, 0.22F)},
                  seen);
    for (int32_t z = 0; z < cells->zone_count; z++) {
        const Zone *zone = &cells->zones[z];
        const Plane light = plane_rows(seen, zone->first, zone->rows),
                    expected = plane_rows(c->expected, zone->first, zone->rows);
        if (zone->colour[channel] < 0.3F * zone->strongest)
            continue;
        /* A clipped channel leaks into the weaker ones, unevenly, which would look like a stain. */
        const bool shows_stains =
            c->clipped <= MOST_CLIPPED_FOR_FAIL || zone->colour[channel] >= 0.8F * zone->strongest;
        const float dark = typical(light, expected, false), lit = typical(light, expected, true);
        const float range = lit > 0 ? fmaxf(lit - dark, lit / 4) : 1;
        for (int32_t i = 0, at = zone->first * seen.width; i < plane_size(light); i++, at++) {
            c->most.at[at] = fmaxf(c->most.at[at], (light.at[i] - dark) / range);
            if (shows_stains)
                c->least.at[at] = fminf(c->least.at[at], (light.at[i] - dark) / range);
        }
    }
}

/* Lit, with all its neighbours: only there is its light known without the blur. */
static bool solid(const Comparison *c, int32_t at)
{
    const Plane e = c->expected;
    const int32_t row = at / e.width, col = at % e.width, zone = c->survey.part->zone_rows;
    bool lit = row > 0 && col > 0 && row < e.height - 1 && col < e.width - 1 && row != zone &&
               row != zone - 1;
    for (int32_t k = 0; k < 9 && lit; k++)
        lit = e.at[at + (k / 3 - 1) * e.width + k % 3 - 1] > 0.9F;
    return lit;
}

static void find_missing_lines(Comparison *c, bool rows)
{
    const Plane e = c->expected;
    const int32_t length = rows ? e.width : e.height, step = rows ? 1 : e.width;
    for (int32_t line = 0; line < (rows ? e.height : e.width); line++) {
        const int32_t first = rows ? line * e.width : line;
        int32_t lit = 0, dead = 0;
        for (int32_t k = 0, i = first; k < length; k++, i += step) {
            lit += e.at[i] > 0.5F && !c->survey.marks[i];
            dead += e.at[i] > 0.5F && !c->survey.marks[i] && c->most.at[i] < 0.45F * e.at[i];
        }
        if (lit < length / 4 || dead * 6 < lit * 5)
            continue;
        findings_note(c->survey.findings, c->survey.part, DEFECT_MISSING_LINE,
                      rows ? line : NOWHERE, rows ? NOWHERE : line, "");
        for (int32_t k = 0; k < length; k++)
            c->survey.marks[first + k * step] = MARK_EXPLAINED;
    }
}

/* Against the median, since a band brightens part of every photograph. */
static void find_stain(Comparison *c)
{
    g_auto(Plane) even = plane_copy(c->least);
    const int32_t width = even.width;
    for (int32_t i = 0; i < plane_size(even); i++)
        even.at[i] =
            solid(c, i) && !c->survey.marks[i] && c->most.at[i] > SURVEY_DEAD ? even.at[i] : 1;
    plane_median(even, 3);
    int32_t worst = 0, count = 0;
    for (int32_t i = 0; i < plane_size(even); i++) {
        worst = even.at[i] < even.at[worst] ? i : worst;
        count += even.at[i] < c->survey.part->criteria.uniform_share;
    }
    if (count < LEAST_PATCH)
        return;
    findings_note(c->survey.findings, c->survey.part, DEFECT_UN_UNIFORM, worst / width,
                  worst % width, "");
    /* It may run on under thin lines, where it cannot be measured. */
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(int32_t));
    g_array_append_val(queue, worst);
    for (guint next = 0; next < queue->len; next++) {
        const int32_t at = g_array_index(queue, int32_t, next);
        for (int32_t k = 0; k < 25; k++) {
            const int32_t i = CLAMP(at / width + k / 5 - 2, 0, even.height - 1) * width +
                              CLAMP(at % width + k % 5 - 2, 0, width - 1);
            if (!c->survey.marks[i] && c->expected.at[i] > 0.9F &&
                c->least.at[i] < c->survey.part->criteria.darker_share)
                g_array_append_val(queue, i);
            c->survey.marks[i] = MARK_EXPLAINED;
        }
    }
}

/* Only a sharp photograph shows a pixel that is merely dim. */
static void find_pixels(Comparison *c, bool sharp)
{
    const Part *part = c->survey.part;
    int32_t strays = 0;
    for (int32_t i = 0; i < plane_size(c->expected); i++) {
        const float expected = c->expected.at[i], seen = c->most.at[i];
        if (c->survey.marks[i])
            continue;
        /* At the edge of the light, a slight misfit of the grid dims a pixel too. */
        const double darker = part->criteria.darker_share * (solid(c, i) ? 1 : 0.85);
        if (sharp && expected > 0.3F ? seen < darker * expected : seen < expected - 0.7F)
            c->survey.marks[i] = MARK_DARK;
        else if (seen > expected + 0.7F && expected < 0.3F)
            c->survey.marks[i] = MARK_STUCK;
        strays += c->survey.marks[i] != 0;
    }
    const Findings before = *c->survey.findings;
    survey_pixels(&c->survey);
    if (c->survey.findings->count - before.count > MOST_STRAYS || strays > part->width) {
        *c->survey.findings = before;
        findings_note(c->survey.findings, part, DEFECT_WRONG_DISPLAY, NOWHERE, NOWHERE,
                      "part of the picture is wrong");
    }
}

/* What keeps a photograph with no defect from passing. */
static const char *find_trouble(const Comparison *c, const Cells *cells, bool sharp)
{
    int32_t lit = 1, bright = 0;
    for (int32_t i = 0; i < plane_size(c->expected); i++) {
        lit += c->expected.at[i] > 0.2F;
        bright += c->expected.at[i] > 0.2F && c->most.at[i] > 1.4F * c->expected.at[i];
    }
    if (cells->cut_off)
        return trouble_cut_off;
    if (bright * 50 > lit && sharp)
        return trouble_banded;
    if (c->clipped > MOST_CLIPPED)
        return trouble_clipped;
    return sharp ? NULL : grid_pitch_px(&cells->grid) < 3.3 ? trouble_too_small : trouble_blurred;
}

static double judge(Comparison *c, const Cells *cells, Analysis *analysis)
{
    int32_t agreeing = 0;
    for (int32_t i = 0; i < plane_size(c->expected); i++)
        agreeing += fabsf(CLAMP(c->most.at[i], 0, 1) - c->expected.at[i]) < 0.5F;
    const double agreement = (double)agreeing / plane_size(c->expected);
    const bool sharp = grid_pitch_px(&cells->grid) >= 3.3 &&
                       fmaxf(c->survey.blur.across, c->survey.blur.down) < 0.3F;
    const char *trouble = find_trouble(c, cells, sharp);
    if (agreement < ANOTHER_PICTURE_BELOW) {
        findings_note(&analysis->findings, c->survey.part, DEFECT_WRONG_DISPLAY, NOWHERE, NOWHERE,
                      "not the expected picture");
    } else {
        find_missing_lines(c, true);
        find_missing_lines(c, false);
        find_stain(c);
        find_pixels(c, !trouble);
    }
    if (cells->cut_off || trouble == trouble_banded || !findings_fail(&analysis->findings))
        analysis->trouble = agreement < ANOTHER_PICTURE_BELOW && !cells->cut_off ? NULL : trouble;
    /* Overexposure spreads light over the unlit pixels, but it cannot make a stain. */
    if (c->clipped > MOST_CLIPPED_FOR_FAIL &&
        !findings_have_kind(&analysis->findings, DEFECT_UN_UNIFORM))
        analysis->trouble = trouble;
    analysis->findings.count = analysis->trouble ? 0 : analysis->findings.count;
    return agreement;
}

double comparison_run(const Part *part, Plane expected, const Photo *photo, const Point *corners,
                      Analysis *analysis)
{
    *analysis = (Analysis){0};
    analysis->located = photo->width > 8 && photo->height > 8 &&
                        search_picture(part, expected, photo, corners, &analysis->grid);
    if (!analysis->located) {
        analysis->trouble = "the picture is not to be found in the photograph; give its --corners";
        return NAN;
    }
    g_auto(Cells) cells;
    cells_start(&cells, &analysis->grid, photo, NULL);
    /* Light that runs out of the frame leaves a grid that ends just there. */
    for (int k = 0; k < 4; k++) {
        const Point at = grid_point(&cells.grid, k % 2 ? part->width + 0.3 : -0.3,
                                    k / 2 ? part->height + part->zone_gap + 0.3 : -0.3);
        cells.cut_off |= at.x < 0 || at.y < 0 || at.x > photo->width || at.y > photo->height;
    }
    Comparison c = {.survey = {.part = part,
                               .blur = cells_blur_with_rim(&cells, photo, expected),
                               .findings = &analysis->findings},
                    .expected = expected,
                    .clipped = clipping_in_one(&cells, photo, expected),
                    .most = plane_new(part->width, part->height),
                    .least = plane_new(part->width, part->height)};
    for (int32_t i = 0; i < plane_size(expected); i++)
        c.least.at[i] = 2;
    for (int channel = 0; channel < photo->channels; channel++)
        read_channel(&c, &cells, photo, channel);
    const double agreement = judge(&c, &cells, analysis);
    plane_clear(&c.least);
    analysis->luminance = c.most;
    return agreement;
}
