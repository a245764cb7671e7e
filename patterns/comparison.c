#include "patterns/comparison.h"

#include "patterns/checks/checks.h"
#include "patterns/checks/clipping.h"
#include "patterns/locate/search.h"

#include <math.h>

/* The thresholds here were tuned on simulated photographs, and tried on six public photographs of
 * real modules. Lights are shares of a healthy lit pixel's. */

/* If a smaller share of the pixels is within AGREEING of the expected light, it is another
 * picture. */
#define MIN_AGREEMENT 0.9
#define AGREEING 0.5F
/* A pass may have this share of its lit pixels clipped, and a failure the second share. */
#define MAX_CLIPPED 0.35
#define MAX_CLIPPED_FOR_FAIL 0.5
/* A photograph is sharp if it has this many camera pixels for each pitch, and less than this
 * spill. */
#define SHARP_PITCH_PX 3.3
#define SHARP_SPILL 0.3F
/* At most this much spill is undone, because one photograph measures it only roughly. */
#define MAX_SHARPENING 0.22F

/* These class a pixel by the light that it was sent. */
#define SENT_SOME_LIGHT 0.2F /* It counts towards the typical light. */
#define SENT_DIM 0.3F        /* Below this it can be stuck on, and above this too dark. */
#define SENT_HALF 0.5F       /* It counts towards a missing line. */
#define SENT_FULL 0.9F       /* It counts towards a stain. */

/* A channel is read if it has this share of the strongest channel's light. In a clipped photograph
 * it shows stains only with the second share. */
#define MIN_CHANNEL_SHARE 0.3F
#define STRONG_CHANNEL_SHARE 0.8F
/* A pixel of a line is dead below this share of its expected light. The line is missing if one
 * pixel in LINE_PARTS was sent light, and at most one of those in PIXELS_PER_MISS is not dead. */
#define DEAD_SHARE 0.45F
#define LINE_PARTS 4
#define PIXELS_PER_MISS 6
/* An un-uniform area has at least this many pixels. */
#define MIN_PATCH 6
/* A pixel that is off by this much is wrong even in a blurred photograph. */
#define GROSS_ERROR 0.7F
/* At the edge of a lit area, a slight misfit of the grid dims a pixel. So the limit for a darker
 * pixel is multiplied by this there. */
#define EDGE_ALLOWANCE 0.85
/* With more findings of single pixels than this, the picture as a whole is wrong. */
#define MAX_STRAYS 16
/* There is a scan band if more than one lit pixel in BAND_PARTS has BAND_GAIN times its light. */
#define BAND_GAIN 1.4F
#define BAND_PARTS 50
/* The panel is cut off unless the frame reaches this many pitches beyond its corners. */
#define FRAME_MARGIN 0.3
/* A photograph must be wider and taller than this to be searched. */
#define MIN_PHOTO_PX 8

typedef struct {
    Survey survey; /* Only its part, blur, marks and findings are used. */
    Plane expected;
    /* The light of each pixel's brightest and dimmest channel. A healthy lit pixel has 1. */
    Plane brightest, dimmest;
    double clipped; /* The share of the lit pixels that the camera clipped. */
} Comparison;

/* With `lit`, returns the median of the lit pixels' light over what they were sent. Otherwise it
 * returns the median light of the unlit pixels. */
static float typical_light(Plane seen, Plane expected, bool lit)
{
    g_auto(Plane) values = plane_new(plane_size(seen), 1);
    int32_t count = 0;
    for (int32_t i = 0; i < plane_size(seen); i++) {
        if (lit ? expected.at[i] > SENT_SOME_LIGHT : expected.at[i] == 0)
            values.at[count++] = lit ? seen.at[i] / expected.at[i] : seen.at[i];
    }
    return count ? quantile(values.at, count, 0.5) : 0;
}

static void read_channel(Comparison *comparison, Cells *cells, const Photo *photo, int channel)
{
    cells_use_channel(cells, channel);
    g_auto(Plane) seen = cells_read(cells, photo);
    cells_sharpen(cells,
                  (Blur){fminf(comparison->survey.blur.across, MAX_SHARPENING),
                         fminf(comparison->survey.blur.down, MAX_SHARPENING)},
                  seen);
    for (int32_t z = 0; z < cells->zone_count; z++) {
        const Zone *zone = &cells->zones[z];
        const Plane light = plane_rows(seen, zone->first, zone->rows),
                    expected = plane_rows(comparison->expected, zone->first, zone->rows);
        if (zone->colour[channel] < MIN_CHANNEL_SHARE * zone->strongest)
            continue;
        /* A clipped channel leaks into the weaker ones, unevenly, which would look like a stain. */
        const bool shows_stains = comparison->clipped <= MAX_CLIPPED_FOR_FAIL ||
                                  zone->colour[channel] >= STRONG_CHANNEL_SHARE * zone->strongest;
        const float dark = typical_light(light, expected, false),
                    lit = typical_light(light, expected, true);
        const float range = lit > 0 ? fmaxf(lit - dark, lit / 4) : 1;
        for (int32_t i = 0, at = zone->first * seen.width; i < plane_size(light); i++, at++) {
            comparison->brightest.at[at] =
                fmaxf(comparison->brightest.at[at], (light.at[i] - dark) / range);
            if (shows_stains)
                comparison->dimmest.at[at] =
                    fminf(comparison->dimmest.at[at], (light.at[i] - dark) / range);
        }
    }
}

/* Returns whether a pixel and all its neighbours are lit. Only then does blur leave its light
 * alone. */
static bool is_amid_light(const Comparison *comparison, int32_t at)
{
    const Plane sent = comparison->expected;
    const int32_t row = at / sent.width, col = at % sent.width,
                  zone = comparison->survey.part->zone_rows;
    bool lit = row > 0 && col > 0 && row < sent.height - 1 && col < sent.width - 1 && row != zone &&
               row != zone - 1;
    for (int32_t k = 0; k < 9 && lit; k++)
        lit = sent.at[at + (k / 3 - 1) * sent.width + k % 3 - 1] > SENT_FULL;
    return lit;
}

static void find_missing_lines(Comparison *comparison, bool rows)
{
    const Plane sent = comparison->expected;
    const int32_t length = rows ? sent.width : sent.height, step = rows ? 1 : sent.width;
    for (int32_t line = 0; line < (rows ? sent.height : sent.width); line++) {
        const int32_t first = rows ? line * sent.width : line;
        int32_t lit = 0, dead = 0;
        for (int32_t k = 0, i = first; k < length; k++, i += step) {
            if (sent.at[i] <= SENT_HALF || comparison->survey.marks[i])
                continue;
            lit++;
            if (comparison->brightest.at[i] < DEAD_SHARE * sent.at[i])
                dead++;
        }
        if (lit < length / LINE_PARTS || (lit - dead) * PIXELS_PER_MISS > lit)
            continue;
        findings_note(comparison->survey.findings, comparison->survey.part, DEFECT_MISSING_LINE,
                      rows ? line : NOWHERE, rows ? NOWHERE : line, "");
        for (int32_t k = 0; k < length; k++)
            comparison->survey.marks[first + k * step] = MARK_EXPLAINED;
    }
}

/* A stain is judged against the median light, because a scan band brightens part of a
 * photograph. */
static void find_stain(Comparison *comparison)
{
    g_auto(Plane) even = plane_copy(comparison->dimmest);
    const int32_t width = even.width;
    for (int32_t i = 0; i < plane_size(even); i++) {
        const bool measurable = is_amid_light(comparison, i) && !comparison->survey.marks[i] &&
                                comparison->brightest.at[i] > SURVEY_DEAD;
        if (!measurable)
            even.at[i] = 1;
    }
    plane_median(even, 3);
    int32_t worst = 0, count = 0;
    for (int32_t i = 0; i < plane_size(even); i++) {
        worst = even.at[i] < even.at[worst] ? i : worst;
        count += even.at[i] < comparison->survey.part->criteria.uniform_share;
    }
    if (count < MIN_PATCH)
        return;
    findings_note(comparison->survey.findings, comparison->survey.part, DEFECT_UN_UNIFORM,
                  worst / width, worst % width, "");
    /* The stain may go on under thin lines of the picture, where it cannot be measured. So dim
     * pixels within two pitches of it are taken as part of it. */
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(int32_t));
    g_array_append_val(queue, worst);
    for (guint next = 0; next < queue->len; next++) {
        const int32_t at = g_array_index(queue, int32_t, next);
        for (int32_t k = 0; k < 25; k++) {
            const int32_t i = CLAMP(at / width + k / 5 - 2, 0, even.height - 1) * width +
                              CLAMP(at % width + k % 5 - 2, 0, width - 1);
            if (!comparison->survey.marks[i] && comparison->expected.at[i] > SENT_FULL &&
                comparison->dimmest.at[i] < comparison->survey.part->criteria.darker_share)
                g_array_append_val(queue, i);
            comparison->survey.marks[i] = MARK_EXPLAINED;
        }
    }
}

/* Only a sharp photograph shows a pixel that is merely dim. */
static void find_pixels(Comparison *comparison, bool sharp)
{
    const Part *part = comparison->survey.part;
    int32_t strays = 0;
    for (int32_t i = 0; i < plane_size(comparison->expected); i++) {
        const float expected = comparison->expected.at[i], seen = comparison->brightest.at[i];
        if (comparison->survey.marks[i])
            continue;
        const double darker =
            part->criteria.darker_share * (is_amid_light(comparison, i) ? 1 : EDGE_ALLOWANCE);
        const double dark_below =
            sharp && expected > SENT_DIM ? darker * expected : expected - GROSS_ERROR;
        if (seen < dark_below)
            comparison->survey.marks[i] = MARK_DARK;
        else if (seen > expected + GROSS_ERROR && expected < SENT_DIM)
            comparison->survey.marks[i] = MARK_STUCK;
        strays += comparison->survey.marks[i] != 0;
    }
    const Findings before = *comparison->survey.findings;
    survey_check_pixels(&comparison->survey);
    if (comparison->survey.findings->count - before.count > MAX_STRAYS || strays > part->width) {
        *comparison->survey.findings = before;
        findings_note(comparison->survey.findings, part, DEFECT_WRONG_DISPLAY, NOWHERE, NOWHERE,
                      "part of the picture is wrong");
    }
}

/* Returns what would keep this photograph from passing a module, or NULL. */
static const char *find_trouble(const Comparison *comparison, const Cells *cells, bool sharp)
{
    int32_t lit = 1, bright = 0;
    for (int32_t i = 0; i < plane_size(comparison->expected); i++) {
        lit += comparison->expected.at[i] > SENT_SOME_LIGHT;
        bright += comparison->expected.at[i] > SENT_SOME_LIGHT &&
                  comparison->brightest.at[i] > BAND_GAIN * comparison->expected.at[i];
    }
    if (cells->cut_off)
        return trouble_cut_off;
    if (bright * BAND_PARTS > lit && sharp)
        return trouble_banded;
    if (comparison->clipped > MAX_CLIPPED)
        return trouble_clipped;
    if (sharp)
        return NULL;
    return grid_pitch_px(&cells->grid) < SHARP_PITCH_PX ? trouble_too_small : trouble_blurred;
}

/* Returns whether a verdict can be given in spite of `trouble`. A poor photograph cannot pass a
 * module, but some defects show even in a poor one. */
static bool findings_stand(const Comparison *comparison, const char *trouble, bool another_picture)
{
    const Findings *findings = comparison->survey.findings;
    if (trouble == trouble_cut_off)
        return false;
    /* Overexposure spreads light over the unlit pixels, but it cannot make a stain. */
    if (comparison->clipped > MAX_CLIPPED_FOR_FAIL &&
        !findings_have_kind(findings, DEFECT_UN_UNIFORM))
        return false;
    if (another_picture)
        return true;
    return trouble != trouble_banded && findings_fail(findings);
}

/* Returns the share of the pixels that agree with the picture. */
static double run_checks(Comparison *comparison, const Cells *cells, Analysis *analysis)
{
    int32_t agreeing = 0;
    for (int32_t i = 0; i < plane_size(comparison->expected); i++)
        agreeing +=
            fabsf(CLAMP(comparison->brightest.at[i], 0, 1) - comparison->expected.at[i]) < AGREEING;
    const double agreement = (double)agreeing / plane_size(comparison->expected);
    const bool another_picture = agreement < MIN_AGREEMENT;
    const bool sharp =
        grid_pitch_px(&cells->grid) >= SHARP_PITCH_PX &&
        fmaxf(comparison->survey.blur.across, comparison->survey.blur.down) < SHARP_SPILL;
    const char *trouble = find_trouble(comparison, cells, sharp);
    if (another_picture) {
        findings_note(&analysis->findings, comparison->survey.part, DEFECT_WRONG_DISPLAY, NOWHERE,
                      NOWHERE, "not the expected picture");
    } else {
        find_missing_lines(comparison, true);
        find_missing_lines(comparison, false);
        find_stain(comparison);
        find_pixels(comparison, !trouble);
    }
    if (trouble && !findings_stand(comparison, trouble, another_picture)) {
        analysis->trouble = trouble;
        analysis->findings.count = 0;
    }
    return agreement;
}

double comparison_run(const Part *part, Plane expected, const Photo *photo, const Point *corners,
                      Analysis *analysis)
{
    *analysis = (Analysis){0};
    analysis->located = photo->width > MIN_PHOTO_PX && photo->height > MIN_PHOTO_PX &&
                        search_picture(part, expected, photo, corners, &analysis->grid);
    if (!analysis->located) {
        analysis->trouble = "the picture is not to be found in the photograph; give its --corners";
        return NAN;
    }
    g_auto(Cells) cells;
    cells_start(&cells, &analysis->grid, photo, NULL);
    /* Light that runs out of the frame leaves a grid that ends just there. */
    for (int k = 0; k < 4; k++) {
        const Point at =
            grid_point(&cells.grid, k % 2 ? part->width + FRAME_MARGIN : -FRAME_MARGIN,
                       k / 2 ? part->height + part->zone_gap + FRAME_MARGIN : -FRAME_MARGIN);
        cells.cut_off |= at.x < 0 || at.y < 0 || at.x > photo->width || at.y > photo->height;
    }
    Comparison comparison = {.survey = {.part = part,
                                        .blur = cells_blur_with_rim(&cells, photo, expected),
                                        .findings = &analysis->findings},
                             .expected = expected,
                             .clipped = clipping_in_one(&cells, photo, expected),
                             .brightest = plane_new(part->width, part->height),
                             .dimmest = plane_new(part->width, part->height)};
    for (int32_t i = 0; i < plane_size(expected); i++)
        comparison.dimmest.at[i] = 2; /* It starts above any healthy light. */
    for (int channel = 0; channel < photo->channels; channel++)
        read_channel(&comparison, &cells, photo, channel);
    const double agreement = run_checks(&comparison, &cells, analysis);
    plane_clear(&comparison.dimmest);
    analysis->luminance = comparison.brightest;
    return agreement;
}
