#include "patterns/analysis.h"

#include "config/src/language.h"
#include "patterns/checks/clipping.h"
#include "patterns/checks/linearity.h"
#include "patterns/checks/survey.h"

#include <math.h>

/* What the method needs of a photograph. These describe the camera, not a module. */
#define LEAST_PITCH_PX 3.0
#define MOST_SPILL 0.33
#define MOST_EDGE_PITCHES 1.3
#define MOST_CLIPPED 0.75
#define MOST_CLIPPED_UNREGISTERED 0.9
#define WASHED_OUT_CODE 190
#define MOST_BAND_SPAN 1.4
#define MOST_GLOW 0.06
#define GAP_FILLING_GLOW 0.25 /* it fills the gaps between the pixels, as clipping does */
#define LEAST_LIGHT 0.004F
#define FAINT_LIGHT 0.001F /* this is too little to judge, but it is not a dark panel */
/* No glass is this much brighter with half of its pixels lit than with all of them. */
#define MOST_SCATTER_GAIN 1.6
/* A tone curve that flattens the highlights takes a share s to about s ^ FLATTENING. */
#define FLATTENING 0.75
/* Outside these, linearity_measure() shows that photographs were read with the wrong response. */
#define LEAST_LINEARITY 0.6
#define MOST_LINEARITY 2.5

const char *const trouble_cut_off =
    N_("the module is cut off by the edge of the frame; move the camera");
const char *const trouble_too_small = N_("the module is too small in the frame; move the camera "
                                         "closer, to 3.5 camera pixels a pitch or more");
const char *const trouble_blurred = N_("the photographs are out of focus; focus the camera");
const char *const trouble_clipped =
    N_("the photographs are overexposed; close the aperture or lower the gain");
const char *const trouble_noisy =
    N_("the photographs are too dark or noisy; open the aperture or lengthen the exposure");
const char *const trouble_banded =
    N_("the photographs have strong scan bands, or the module moved; "
       "lengthen the exposure to 10 scans or more");
static const char *const trouble_glow = N_("the unlit picture is not dark; close the lid, and if a "
                                           "good module is dark then, look at this one");
static const char *const trouble_moved =
    N_("the module or the camera moved between the photographs; take them again");
const char *const trouble_exposure =
    N_("the camera's exposure changed between the photographs; turn its automatic exposure and "
       "gain off");
const char *const trouble_response =
    N_("the verdict depends on the camera's response, which is not known; measure it with 'oledqc "
       "camera check', or state it");
static const char *const trouble_wrong_response =
    N_("the photographs do not fit the camera's stated response; measure it with 'oledqc camera "
       "check', and state the table that it prints");
static const char *const trouble_unlike =
    N_("the photographs differ in size or colour; take them all with one camera");

int32_t analysis_picture_count(const Part *part)
{
    return part->criteria.grey_share > 0 ? PICTURE_COUNT : PICTURE_GREY;
}

Plane analysis_expected(const Part *part, Picture picture)
{
    const Plane plane = plane_new(part->width, part->height);
    for (int32_t page = 0; page < part->height / 8; page++) {
        for (int32_t col = 0; col < part->width; col++) {
            const float grey = picture == PICTURE_GREY
                                   ? picture_light(picture_level(picture, part->width, 0, col))
                                   : 0;
            const uint8_t strip = picture_strip(picture, page, col);
            for (int32_t bit = 0; bit < 8; bit++)
                plane_row(plane, 8 * page + bit)[col] = grey + (float)(strip >> bit & 1);
        }
    }
    return plane;
}

/* Says that the picture as a whole is at fault, which makes all other findings moot. */
static void condemn(const Part *part, Analysis *analysis, DefectKind kind, const char *note)
{
    analysis->findings.count = 0;
    findings_note(&analysis->findings, part, kind, NOWHERE, NOWHERE, note);
}

/* Overexposure can spread the lit pixels over the unlit ones, until no picture is left. */
static bool clipped_unregistered(const Part *part, const Photo *photos, const Outline *outline)
{
    const Grid grid = grid_from_corners(part, outline->corners);
    g_auto(Cells) cells;
    cells_start(&cells, &grid, &photos[PICTURE_ALL_ON], &photos[PICTURE_ALL_OFF]);
    return clipping_in_one(&cells, &photos[PICTURE_ALL_ON], (Plane){0}) > MOST_CLIPPED_UNREGISTERED;
}

/* The panel is there but does not show the scatter: the camera's fault, or the module's? */
static void judge_unregistered(const Part *part, const Photo *photos, const Thumbnail *thumbnail,
                               const Outline *outline, Analysis *analysis)
{
    g_auto(Thumbnail) scatter = thumbnail_take(&photos[PICTURE_SCATTER], &photos[PICTURE_ALL_OFF]);
    const Point *c = outline->corners;
    const double pitch_px = fmax(hypot(c[1].x - c[0].x, c[1].y - c[0].y) / part->width,
                                 hypot(c[3].x - c[0].x, c[3].y - c[0].y) / part->height);
    if (outline->cut_off)
        analysis->trouble = trouble_cut_off;
    else if (thumbnail_excess(thumbnail, &scatter) > 0.02)
        analysis->trouble = trouble_banded;
    else if (pitch_px < LEAST_PITCH_PX)
        analysis->trouble = trouble_too_small;
    else if (clipped_unregistered(part, photos, outline))
        analysis->trouble = trouble_clipped;
    else if (outline->edge_px > MOST_EDGE_PITCHES * pitch_px)
        analysis->trouble = trouble_blurred;
    else if (thumbnail->white < 0.03)
        analysis->trouble = trouble_noisy;
    else
        condemn(part, analysis, DEFECT_WRONG_DISPLAY, "not the picture that was sent");
    analysis->quality.pitch_px = pitch_px;
}

/* Whether a quarter of the frame is near white, wherever the camera's white lies. */
static bool washed_out(const Photo *photo)
{
    int32_t clipped = 0;
    for (int32_t i = 0; i < 32 * 32; i++)
        clipped += photo_peak(photo, i % 32 * photo->width / 32, i / 32 * photo->height / 32) >=
                   WASHED_OUT_CODE;
    return clipped > 32 * 32 / 4;
}

static bool fit_outline(const Part *part, const Photo *photos, Plane scatter,
                        const Thumbnail *thumbnail, bool across_gaps, Outline *outline,
                        Analysis *analysis)
{
    if (!outline_find(thumbnail, across_gaps, outline))
        return false;
    Grid grid = grid_from_corners(part, outline->corners);
    const bool registered = grid_register(&grid, &photos[PICTURE_SCATTER], scatter);
    if (registered || !thumbnail->grainy) {
        analysis->located = true;
        analysis->grid = grid;
    }
    return registered;
}

static bool locate(const Part *part, const Photo *photos, Plane scatter, Analysis *analysis)
{
    g_auto(Thumbnail) thumbnail = thumbnail_take(&photos[PICTURE_ALL_ON], &photos[PICTURE_ALL_OFF]);
    if (thumbnail.white < 3 * thumbnail.loss + LEAST_LIGHT) {
        if (washed_out(&photos[PICTURE_ALL_ON]))
            analysis->trouble = trouble_clipped;
        else if (thumbnail.loss > 3 * thumbnail.white + LEAST_LIGHT)
            condemn(part, analysis, DEFECT_WRONG_DISPLAY, "inverted");
        else if (thumbnail.white > 3 * thumbnail.loss + FAINT_LIGHT)
            analysis->trouble = trouble_noisy;
        else
            condemn(part, analysis, DEFECT_NO_DISPLAY, "");
        return false;
    }
    /* A reflection is best kept apart, and the zones of a two-colour panel are best joined. */
    Outline outline, grain_outline;
    if (fit_outline(part, photos, scatter, &thumbnail, false, &outline, analysis) ||
        fit_outline(part, photos, scatter, &thumbnail, true, &outline, analysis))
        return true;
    g_auto(Thumbnail) grain = thumbnail_grain(&photos[PICTURE_SCATTER], &photos[PICTURE_ALL_OFF]);
    if (fit_outline(part, photos, scatter, &grain, true, &grain_outline, analysis) ||
        fit_outline(part, photos, scatter, &grain, false, &grain_outline, analysis))
        return true;
    judge_unregistered(part, photos, &thumbnail, &outline, analysis);
    return false;
}

/* The room's light on the glass, from the unlit picture without its stuck pixels and lines. */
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
            blocks.at[b] = quantile(some, 16, 0.45);
        }
        plane_enlarge(blocks, plane_rows(glow, zone->first, zone->rows));
    }
    return glow;
}

static void read_pixels(Survey *survey, const Photo *photos, Plane flat)
{
    const Cells *cells = survey->cells;
    const int32_t count = analysis_picture_count(survey->part);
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
        /* So much is no room's glow, and could hide pixels that never go dark. */
        survey->glowing |= glowing * zone->strongest > MOST_GLOW &&
                           glowing / (1 + glowing) > survey->part->criteria.stuck_share / 2;
        survey->glow = fmaxf(survey->glow, glowing);
        const float lit = fmaxf(
            0.3F,
            plane_quantile(plane_rows(survey->seen[PICTURE_ALL_ON], zone->first, zone->rows), 0.7));
        for (int32_t p = 0; p < count; p++) {
            const Plane rows = plane_rows(survey->seen[p], zone->first, zone->rows);
            for (int32_t i = 0; i < plane_size(rows); i++)
                rows.at[i] *= 1 / lit;
        }
    }
}

/* A shifted picture registers like any other, but leaves a dark line inside the grid and a lit one
 * outside it. */
static bool lit_outside(const Survey *survey, const Photo *photos)
{
    const Part *part = survey->part;
    const double w = part->width, h = part->height + part->zone_gap;
    const double gap = part->zone_rows + part->zone_gap - 0.5;
    const Point lines[][2] = {
        {{-0.5, 0}, {-0.5, h}}, {{w + 0.5, 0}, {w + 0.5, h}},
        {{0, -0.5}, {w, -0.5}}, {{0, h + 0.5}, {w, h + 0.5}},
        {{0, gap}, {w, gap}},   {{0, part->zone_rows + 0.5}, {w, part->zone_rows + 0.5}}};
    for (int i = 0;
         i < (part->zone_gap ? 6 : 4) && findings_have_kind(survey->findings, DEFECT_MISSING_LINE);
         i++) {
        if (cells_read_line(survey->cells, &photos[PICTURE_ALL_ON], lines[i][0], lines[i][1]) -
                cells_read_line(survey->cells, &photos[PICTURE_ALL_OFF], lines[i][0], lines[i][1]) >
            0.4F)
            return true;
    }
    return false;
}

/* Mottled glass is rough in one shot and a poor registration between two; noise is both. */
static double measure_noise(const Survey *survey)
{
    const Plane on = survey->seen[PICTURE_ALL_ON];
    float rough[1024] = {0}, unsteady[1024] = {0};
    int32_t count = 0;
    for (int32_t i = 0; i < plane_size(on) && count < 1024; i += plane_size(on) / 2048 | 1) {
        if (survey->marks[i] || survey->scatter.at[i] == 0)
            continue;
        rough[count] = fabsf(on.at[i] / survey->level.at[i] - 1);
        unsteady[count++] =
            fabsf(survey->seen[PICTURE_SCATTER].at[i] - on.at[i]) / survey->level.at[i];
    }
    return count ? 1.5 * fmin(1.1 * quantile(rough, count, 0.5),
                              quantile(unsteady, count, 0.5) / G_SQRT2)
                 : 0;
}

/* Whether the unit could be bad, if the camera flattens its highlights. */
static bool is_near_miss(const Survey *survey)
{
    const Criteria *criteria = &survey->part->criteria;
    return survey->dimmest < pow(criteria->uniform_share, FLATTENING) ||
           survey->darkest < pow(criteria->darker_share, FLATTENING);
}

/* Clipping flatters glass that is nearly bad, and bends the grey levels of good glass. */
static Standing standing_of(const Survey *survey)
{
    if (findings_have_kind(survey->findings, DEFECT_WRONG_DISPLAY))
        return STANDING_IN_DOUBT;
    if (findings_fail(survey->findings))
        return STANDING_FAILS;
    return is_near_miss(survey) ? STANDING_IN_DOUBT : STANDING_PASSES;
}

static Quality measure_quality(const Survey *survey, const Photo *photos)
{
    const Cells *cells = survey->cells;
    Quality quality = {.pitch_px = grid_pitch_px(&cells->grid),
                       .spill = fmaxf(survey->blur.across, survey->blur.down),
                       .clipped = clipping_in_pair(cells, &photos[PICTURE_ALL_ON],
                                                   &photos[PICTURE_SCATTER], survey->scatter,
                                                   standing_of(survey)),
                       .noise = measure_noise(survey),
                       .band_span = survey->band_span,
                       .shot_gain = survey->scatter_gain};
    for (int32_t z = 0; z < cells->zone_count; z++)
        quality.level = fmax(quality.level, cells->zones[z].strongest);
    return quality;
}

static const char *find_trouble(const Survey *survey, const Quality *quality)
{
    const Criteria *criteria = &survey->part->criteria;
    if (quality->pitch_px < LEAST_PITCH_PX)
        return trouble_too_small;
    if (survey->glowing && survey->glow > GAP_FILLING_GLOW)
        return trouble_glow;
    /* Clipping flatters uneven glass, so a near miss cannot be trusted with it. */
    if (quality->clipped > MOST_CLIPPED ||
        (quality->clipped > 0.25 && !findings_fail(survey->findings) &&
         (survey->dimmest < criteria->uniform_share + 0.12 * quality->clipped ||
          survey->darkest < criteria->darker_share + 0.12 * quality->clipped)))
        return trouble_clipped;
    if (quality->shot_gain > MOST_SCATTER_GAIN)
        return trouble_exposure;
    if (survey->glowing)
        return trouble_glow;
    if (quality->spill > MOST_SPILL)
        return trouble_blurred;
    return quality->noise > (1 - criteria->darker_share) / 4 ? trouble_noisy : NULL;
}

/* Whether every defect is one of brightness, which a wrong response can make out of good glass. */
static bool fails_by_brightness_alone(const Findings *findings)
{
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *finding = &findings->at[i];
        const bool is_line = (finding->row == NOWHERE) != (finding->col == NOWHERE);
        if (is_line || finding->kind == DEFECT_PIXEL_SHORT)
            return false;
    }
    return findings_fail(findings);
}

/* A curve that was assumed, or named by a person, can be wrong. Returns true when the scatter shows
 * that it is, in the direction that could have changed the verdict. A failure under a named curve
 * stands. */
static bool response_misleads(const Survey *survey, const Photo *photos, bool near_miss)
{
    const bool doubtful_fail =
        !photos->response_stated && fails_by_brightness_alone(survey->findings);
    if (photos->response_measured || (!doubtful_fail && !near_miss))
        return false;
    const double linearity =
        linearity_measure(survey->cells, &photos[PICTURE_SCATTER], survey->scatter, survey->level);
    return doubtful_fail ? linearity > MOST_LINEARITY : linearity < LEAST_LINEARITY;
}

static void judge(Survey *survey, const Photo *photos, Analysis *analysis)
{
    survey_mark_pixels(survey);
    survey_bridges(survey);
    survey_whole_lines(survey);
    survey_uniformity(survey);
    survey_colour(survey, &photos[PICTURE_ALL_ON], &photos[PICTURE_ALL_OFF]);
    survey_pixels(survey);
    const bool right_picture = survey_strays(survey);
    survey_grey(survey);
    analysis->quality = measure_quality(survey, photos);
    analysis->trouble = find_trouble(survey, &analysis->quality);
    analysis->near_miss = !findings_fail(survey->findings) && is_near_miss(survey);
    if (analysis->trouble)
        return;
    if (!survey->cells->cut_off && survey->band_span <= MOST_BAND_SPAN &&
        findings_fail(survey->findings) && survey_moved(survey))
        analysis->trouble = trouble_moved;
    else if (lit_outside(survey, photos) || (survey->shifted && !survey->cells->cut_off))
        condemn(survey->part, analysis, DEFECT_WRONG_DISPLAY, "shifted");
    else if (survey->cells->cut_off)
        analysis->trouble = trouble_cut_off;
    else if (survey->band_span > MOST_BAND_SPAN)
        analysis->trouble = trouble_banded;
    else if (!right_picture)
        condemn(survey->part, analysis, DEFECT_WRONG_DISPLAY, "part of the picture is wrong");
    else if (response_misleads(survey, photos, analysis->near_miss))
        analysis->trouble = photos->response_stated ? trouble_wrong_response : trouble_response;
}

void analysis_run(const Part *part, const Photo *photos, Plane flat, Analysis *analysis)
{
    *analysis = (Analysis){.quality = {NAN, NAN, NAN, NAN, NAN, NAN, NAN}};
    for (int32_t p = 0; p < analysis_picture_count(part); p++) {
        if (photos[p].width != photos->width || photos[p].height != photos->height ||
            photos[p].channels != photos->channels)
            analysis->trouble = trouble_unlike;
        else if (photos[p].width < part->width * LEAST_PITCH_PX ||
                 photos[p].height < part->height * LEAST_PITCH_PX)
            analysis->trouble = trouble_too_small;
    }
    g_auto(Plane) scatter = analysis_expected(part, PICTURE_SCATTER);
    if (analysis->trouble || !locate(part, photos, scatter, analysis))
        return;
    g_auto(Cells) cells;
    cells_start(&cells, &analysis->grid, &photos[PICTURE_ALL_ON], &photos[PICTURE_ALL_OFF]);
    Survey survey = {
        .part = part, .cells = &cells, .scatter = scatter, .findings = &analysis->findings};
    read_pixels(&survey, photos, flat);
    judge(&survey, photos, analysis);
    if (analysis->trouble)
        analysis->findings.count = 0;
    analysis->luminance = plane_copy(survey.seen[PICTURE_ALL_ON]);
    for (int32_t p = 0; p < PICTURE_COUNT; p++)
        plane_clear(&survey.seen[p]);
    plane_clear(&survey.level);
}

Verdict analysis_verdict(const Analysis *analysis)
{
    return analysis->trouble                    ? VERDICT_RETEST
           : findings_fail(&analysis->findings) ? VERDICT_FAIL
                                                : VERDICT_PASS;
}

void analysis_clear(Analysis *analysis)
{
    plane_clear(&analysis->luminance);
}
