#include "patterns/analysis.h"

#include "config/src/language.h"
#include "patterns/checks/checks.h"
#include "patterns/checks/quality.h"
#include "patterns/locate/panel.h"

#include <math.h>

/* Scan bands are too strong if the ratio of two shots varies by more than this factor over the
 * panel. The figure was tuned on simulated photographs. */
#define MAX_BAND_SPAN 1.4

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
const char *const trouble_glow = N_("the unlit picture is not dark; close the lid, and if a "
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
    /* The grey picture is the last one, and only a grey-scale part shows it. */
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

/* A picture that is wrong as a whole makes all other findings meaningless. */
static void report_wrong_picture(Survey *survey, const char *note)
{
    survey->findings->count = 0;
    survey_report(survey, DEFECT_WRONG_DISPLAY, SYMPTOM_OTHER, NOWHERE, NOWHERE, note);
}

/* Runs the checks of the module. Returns false if it shows another picture than the one sent. */
static bool run_checks(Survey *survey, const Photo *photos)
{
    survey_check_bridges(survey);
    survey_check_lines(survey);
    survey_check_uniformity(survey);
    survey_check_stains(survey, &photos[PICTURE_ALL_ON], &photos[PICTURE_ALL_OFF]);
    survey_check_pixels(survey);
    const bool right_picture = survey_check_strays(survey);
    survey_check_flicker(survey, survey_check_grey(survey));
    return right_picture;
}

/* Decides whether the findings can stand, for photographs whose quality is good enough. Returns why
 * they cannot, or NULL. It may replace them with one wrong-display defect. */
static const char *review_findings(Survey *survey, const Photo *photos, bool right_picture)
{
    const bool cut_off = survey->cells->cut_off, banded = survey->band_span > MAX_BAND_SPAN;
    if (!cut_off && !banded && findings_fail(survey->findings) && survey_has_moved(survey))
        return trouble_moved;
    if (survey_is_shifted(survey, photos)) {
        report_wrong_picture(survey, "shifted");
        return NULL;
    }
    if (cut_off)
        return trouble_cut_off;
    if (banded)
        return trouble_banded;
    if (!right_picture) {
        report_wrong_picture(survey, "part of the picture is wrong");
        return NULL;
    }
    if (quality_response_misleads(survey, photos))
        return photos->response_stated ? trouble_wrong_response : trouble_response;
    return NULL;
}

/* Returns why photographs of these sizes cannot be judged, or NULL. */
static const char *check_sizes(const Part *part, const Photo *photos)
{
    const char *trouble = NULL;
    for (int32_t p = 0; p < analysis_picture_count(part); p++) {
        if (photos[p].width != photos->width || photos[p].height != photos->height ||
            photos[p].channels != photos->channels)
            trouble = trouble_unlike;
        else if (photos[p].width < part->width * ANALYSIS_MIN_PITCH_PX ||
                 photos[p].height < part->height * ANALYSIS_MIN_PITCH_PX)
            trouble = trouble_too_small;
    }
    return trouble;
}

void analysis_run(const Part *part, const Photo *photos, Plane flat, Analysis *analysis)
{
    static const Quality unmeasured = {.pitch_px = NAN,
                                       .spill = NAN,
                                       .level = NAN,
                                       .clipped = NAN,
                                       .noise = NAN,
                                       .band_span = NAN,
                                       .shot_gain = NAN};
    *analysis = (Analysis){.quality = unmeasured, .trouble = check_sizes(part, photos)};
    g_auto(Plane) scatter = analysis_expected(part, PICTURE_SCATTER);
    if (analysis->trouble || !panel_locate(part, photos, scatter, analysis))
        return;
    g_auto(Cells) cells;
    cells_start(&cells, &analysis->grid, &photos[PICTURE_ALL_ON], &photos[PICTURE_ALL_OFF]);
    Survey survey = {
        .part = part, .cells = &cells, .scatter = scatter, .findings = &analysis->findings};
    survey_read(&survey, photos, flat);
    const bool right_picture = run_checks(&survey, photos);
    analysis->quality = quality_measure(&survey, photos);
    analysis->near_miss = quality_is_near_miss(&survey);
    analysis->trouble = quality_find_trouble(&survey, &analysis->quality);
    if (!analysis->trouble)
        analysis->trouble = review_findings(&survey, photos, right_picture);
    if (analysis->trouble)
        analysis->findings.count = 0;
    analysis->luminance = plane_copy(survey.seen[PICTURE_ALL_ON]);
    survey_clear(&survey);
}

Verdict analysis_verdict(const Analysis *analysis)
{
    if (analysis->trouble)
        return VERDICT_RETEST;
    return findings_fail(&analysis->findings) ? VERDICT_FAIL : VERDICT_PASS;
}

void analysis_clear(Analysis *analysis)
{
    plane_clear(&analysis->luminance);
}
