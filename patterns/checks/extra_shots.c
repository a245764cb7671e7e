/* Judges the all-on shots in the other supply mode and at low contrast. They go through the checks
 * of the all-on picture, which skip whatever that picture has shown already. The thresholds here
 * were tuned on simulated photographs. */
#include "patterns/checks/checks.h"
#include "patterns/locate/shake.h"

#include <math.h>

/* A shot must have this share of the all-on picture's light. */
#define MIN_LIGHT 0.02F
/* Below this share, hot camera pixels disturb the pixels beside them. */
#define DIM_LIGHT 0.5F
/* With more noise than this for each pixel, not even a dead one is certain. */
#define MAX_NOISE 0.12F
/* A single pixel, an area and a line must deviate by this many times the noise. */
#define PIXEL_MARGIN 6
#define AREA_MARGIN 3
#define LINE_MARGIN 1.8
/* A shot above this share of full scale is clipped. */
#define MAX_LEVEL 0.97F
/* No second shot takes the scan bands out of these, so a line or an area gets this allowance. */
#define BAND_ALLOWANCE 0.02

typedef struct {
    Shot shot;
    const char *when; /* It is added to the note of each finding. */
    /* Good glass may be this many times less even than in the all-on picture. It is our choice. */
    double spread;
    bool must_light; /* A good module is bright enough to be seen in this shot. */
} ExtraShot;

static const ExtraShot extra_shots[] = {
    {.shot = SHOT_OTHER_MODE, .when = "in the other supply mode", .spread = 1, .must_light = true},
    {.shot = SHOT_LOW_CONTRAST, .when = "at low contrast", .spread = 1.1},
};

static void widen_criteria(Criteria *criteria, double spread, double noise)
{
    const double pixel = PIXEL_MARGIN * noise, line = LINE_MARGIN * noise;
    criteria->darker_share = 1 - fmax(spread * (1 - criteria->darker_share), pixel);
    criteria->line_share = fmax(criteria->line_share + BAND_ALLOWANCE, line);
    criteria->mura_share =
        fmax(spread * criteria->mura_share + BAND_ALLOWANCE, AREA_MARGIN * noise);
}

/* Returns whether the lit panel lies where it did. Otherwise its outermost lines are dark. */
static bool is_in_place(const Survey *extra, const Photo *shots, Shot shot)
{
    const Cells *cells = extra->cells;
    const float room = cells_typical_light(cells, &shots[PICTURE_ALL_OFF]);
    const float lit = cells_typical_light(cells, &shots[shot]) - room;
    return !shake_is_too_large(cells, extra->shake) &&
           !survey_is_lit_outside(extra, &shots[shot], &shots[PICTURE_ALL_OFF], lit);
}

static void run_checks(Survey *extra)
{
    survey_check_lines(extra);
    survey_check_uneven_lines(extra);
    survey_measure_falls(extra);
    survey_check_mura(extra);
    survey_check_uneven_halves(extra);
}

/* A hot camera pixel outshines a dim shot, and undoing the blur darkens the pixels beside it. */
static bool is_near_hot_pixel(const Survey *extra, const Photo *unlit, int32_t at)
{
    const int32_t width = extra->level.width, steps[] = {0, -1, 1, -width, width};
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        if (survey_hot_light(extra, unlit, CLAMP(at + steps[i], 0, plane_size(extra->level) - 1)) >
            0)
            return true;
    }
    return false;
}

/* Single pixels are reported with those of the other shots, so that spots are counted once. */
static void add_marks(Survey *survey, const Survey *extra, const Photo *unlit, bool dim)
{
    for (int32_t i = 0; i < plane_size(extra->level); i++) {
        const uint8_t marks = extra->marks[i];
        if (!survey->marks[i] &&
            (marks != MARK_DARK || !dim || !is_near_hot_pixel(extra, unlit, i)))
            survey->marks[i] = marks;
    }
}

static void add_findings(Survey *survey, const Findings *findings, const char *when)
{
    for (uint32_t i = 0; i < findings->count; i++) {
        Finding finding = findings->at[i];
        g_strlcat(finding.note, *finding.note ? ", " : "", sizeof finding.note);
        g_strlcat(finding.note, when, sizeof finding.note);
        findings_add(survey->findings, finding);
    }
}

/* Returns false if the shot cannot be judged. */
static bool judge_shot(Survey *survey, const Photo *shots, Plane flat, const ExtraShot *row)
{
    const Cells *cells = survey->cells;
    const float typical = cells_typical_light(cells, &shots[row->shot]);
    const float light = typical - cells_typical_light(cells, &shots[PICTURE_ALL_OFF]);
    if (light < MIN_LIGHT) {
        if (row->must_light)
            survey_report(survey, DEFECT_NO_DISPLAY, SYMPTOM_OTHER, NOWHERE, NOWHERE, row->when);
        return row->must_light;
    }
    if (typical * cells->zones[cells->zone_count - 1].strongest > MAX_LEVEL)
        return false;
    g_autofree Part *part = g_memdup2(survey->part, sizeof *part);
    Findings findings = {0};
    Survey extra = {.part = part, .cells = cells, .findings = &findings};
    survey_read_extra(&extra, survey, shots, row->shot, flat);
    const bool usable = extra.noise <= MAX_NOISE && is_in_place(&extra, shots, row->shot);
    if (usable) {
        part->criteria.line_share *= row->spread;
        if (!findings_have_kind(survey->findings, DEFECT_UN_UNIFORM))
            survey_check_every_second_line(&extra);
        survey_remove_moire(&extra);
        widen_criteria(&part->criteria, row->spread, extra.noise);
        survey_mark_dark_pixels(&extra);
        for (int32_t i = 0; i < plane_size(extra.level); i++)
            extra.marks[i] |= survey->marks[i] ? MARK_EXPLAINED : 0;
        run_checks(&extra);
        add_findings(survey, &findings, row->when);
        add_marks(survey, &extra, &shots[PICTURE_ALL_OFF], light < DIM_LIGHT);
    }
    survey_clear(&extra);
    return usable;
}

uint32_t survey_check_extra_shots(Survey *survey, const Photo *shots, Plane flat)
{
    uint32_t unjudged = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(extra_shots); i++) {
        const ExtraShot *row = &extra_shots[i];
        if (shots[row->shot].pixels && !judge_shot(survey, shots, flat, row))
            unjudged |= 1U << row->shot;
    }
    return unjudged;
}
