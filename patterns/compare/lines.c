/* Judges the rows and columns in one photograph. The figures are our own choices, unless they say
 * otherwise. */
#include "patterns/compare/judging.h"

#include <math.h>

enum {
    MIN_PIXELS = 8, /* A line, or half of one, is judged on at least this many pixels. */
    MIN_WITNESSES = 4,
    /* More dark lines side by side than this look like the band of a short exposure. */
    MAX_DEAD_RUN = 2,
    STRETCHES = 4, /* The whole line, and three overlapping halves. */
};

/* A line is dead if DEAD_QUANTILE of its pixels are below DEAD_SHARE. An exposure of one scan or
 * more leaves every row half of the brightest row's light. */
#define DEAD_SHARE 0.35F
#define DEAD_QUANTILE 0.8
/* The pixels beside a dead line must keep this share of the panel's light, and unlit ones may gain
 * at most DEAD_SHARE. Otherwise a band or a misplaced grid can explain it. */
#define WITNESS_SHARE 0.45F
/* A pixel keeps too little of its own light for any finding on lines from this spill on. */
#define MAX_SPILL 0.3F
/* A flat tone curve shows a line at 80 % as 88 %, and a steep one shows a good line at 94 % as 92
 * %. So lines are doubted from the first share of their limit, and fail from the second. */
#define DOUBT_FROM 0.8F
#define CERTAIN_FROM 1.15F
/* A deviation counts from this many standard errors, and is certain from the second number. */
#define DOUBT_ERRORS 3.5F
#define CERTAIN_ERRORS 6.0F
/* The median of n values has this many times the standard error of their mean. */
#define MEDIAN_ERROR 1.25F
/* Row loading can explain the light of a row whose lit share differs this much from a neighbour's.
 */
#define MAX_LOAD_STEP 0.15F
/* Crosstalk lifts the unlit pixels of a good row by up to this much. */
#define CROSSTALK 0.03F
/* A glowing or bridged line has its glow on all but this share of its pixels. A scratch or a fibre
 * has not. */
#define GLOW_QUANTILE 0.15
/* The edge of the glass can shine along this many outermost lines. */
#define BORDER_LINES 2

/* A stretch of a row or column. */
typedef struct {
    bool is_row;
    int32_t index, from, to;
} Line;

typedef struct {
    float at[PART_MAX_WIDTH];
    int32_t count;
} Values;

static int32_t line_count(const PanelReading *reading, bool is_row)
{
    return is_row ? reading->sent.height : reading->sent.width;
}

static Line stretch_of(const PanelReading *reading, bool is_row, int32_t index, int32_t stretch)
{
    const int32_t length = line_count(reading, !is_row), from = (stretch - 1) * length / 4;
    return stretch == 0 ? (Line){is_row, index, 0, length}
                        : (Line){is_row, index, from, from + length / 2};
}

static int32_t pixel_on(const PanelReading *reading, Line line, int32_t k)
{
    const int32_t width = reading->sent.width;
    return line.is_row ? line.index * width + k : k * width + line.index;
}

/* Returns the index of the pixel that is `aside` lines from the line's pixel `k`, or -1. */
static int32_t pixel_of(const PanelReading *reading, Line line, int32_t k, int32_t aside)
{
    line.index += aside;
    if (line.index < 0 || line.index >= line_count(reading, line.is_row))
        return -1;
    return pixel_on(reading, line, k);
}

static float share_of(Values *values, double share, int32_t least)
{
    return values->count >= least ? quantile(values->at, values->count, share) : NAN;
}

static float spill_of(const PanelReading *reading, Line line)
{
    return fmaxf(0, line.is_row ? reading->spill_down : reading->spill_across);
}

/* The line's neighbours are explained too, because the blur gives them a part of its fault. */
static void report(Judging *judging, Line line, DefectKind kind, const char *note)
{
    const PanelReading *reading = judging->reading;
    findings_note(judging->findings, reading->part, kind, line.is_row ? line.index : NOWHERE,
                  line.is_row ? NOWHERE : line.index, note);
    for (int32_t k = 0; k < line_count(reading, !line.is_row); k++) {
        for (int32_t aside = -1; aside <= 1; aside++) {
            if (pixel_of(reading, line, k, aside) >= 0)
                judging->explained[pixel_of(reading, line, k, aside)] = true;
        }
    }
}

/* The blur is undone on the gain, and not taken from `own`, which a dark band would hide. */
static bool is_dark(const PanelReading *reading, Line line)
{
    Values left = {.count = 0};
    for (int32_t k = line.from; k < line.to; k++) {
        const int32_t at = pixel_on(reading, line, k);
        if (!reading_is_lit(reading, at))
            continue;
        float spilt = 0;
        for (int32_t aside = -1; aside <= 1; aside += 2) {
            const int32_t beside = pixel_of(reading, line, k, aside);
            if (beside >= 0)
                spilt += spill_of(reading, line) *
                         fmaxf(0, reading->light.at[beside] - reading->light.at[at]);
        }
        const float kept = 1 - 3 * fminf(spill_of(reading, line), MAX_SPILL);
        left.at[left.count++] = reading->gain.at[at] - spilt / kept;
    }
    return share_of(&left, DEAD_QUANTILE, MIN_PIXELS) < DEAD_SHARE;
}

/* Returns 1 if the two lines to one side are as they were sent, 0 if they have no lit pixel to tell
 * by, and -1 if they are dim or have caught the line's light. */
static int32_t witness(const PanelReading *reading, Line line, int32_t side)
{
    Values lit = {.count = 0}, unlit = {.count = 0};
    for (int32_t k = line.from; k < line.to; k++) {
        float brightest = NAN, caught = NAN;
        for (int32_t step = 1; step <= 2; step++) {
            const int32_t at = pixel_of(reading, line, k, side * step);
            if (at >= 0 && reading_is_lit(reading, at))
                brightest = fmaxf(brightest, reading->gain.at[at]);
            else if (at >= 0 && reading_is_lit(reading, pixel_on(reading, line, k)))
                caught = fmaxf(caught, reading->light.at[at] - reading->ground.at[at]);
        }
        if (!isnan(brightest))
            lit.at[lit.count++] = brightest;
        if (!isnan(caught))
            unlit.at[unlit.count++] = caught;
    }
    const float kept = share_of(&lit, 0.5, MIN_WITNESSES);
    if (kept < WITNESS_SHARE || share_of(&unlit, 0.5, MIN_WITNESSES) > DEAD_SHARE)
        return -1;
    return isnan(kept) ? 0 : 1;
}

static bool is_missing(const Judging *judging, Line first, Line last)
{
    const PanelReading *reading = judging->reading;
    if (last.index - first.index >= MAX_DEAD_RUN || spill_of(reading, first) >= MAX_SPILL)
        return false;
    const int32_t before = witness(reading, first, -1), after = witness(reading, last, 1);
    if (before < 0 || after < 0)
        return false;
    /* A band follows the rows, so a dark row needs lit rows on both sides to bound it. */
    return before + after >= (first.is_row || !judging->clear ? 2 : 1) ||
           (judging->clear && before + after == 1 &&
            (first.index == 0 || last.index == line_count(reading, first.is_row) - 1));
}

static void find_missing(Judging *judging, bool is_row)
{
    const PanelReading *reading = judging->reading;
    for (int32_t index = 0; index < line_count(reading, is_row); index++) {
        const Line first = stretch_of(reading, is_row, index, 0);
        if (!is_dark(reading, first))
            continue;
        while (index + 1 < line_count(reading, is_row) &&
               is_dark(reading, stretch_of(reading, is_row, index + 1, 0)))
            index++;
        if (!is_missing(judging, first, stretch_of(reading, is_row, index, 0))) {
            if (judging->clear)
                judging->doubts |= CAUSE_BIT(is_row ? CAUSE_BANDS : CAUSE_NEAR_LIMIT);
            continue;
        }
        for (int32_t dead = first.index; dead <= index; dead++)
            report(judging, stretch_of(reading, is_row, dead, 0), DEFECT_MISSING_LINE, "");
    }
}

/* Raises a doubt if `size` is near its limit or beyond it. Returns true if it is certainly beyond.
 */
static bool exceeds(Judging *judging, float size, double limit, float error, Cause doubt)
{
    if (!(size > DOUBT_FROM * limit && size > DOUBT_ERRORS * error))
        return false;
    judging->doubts |= CAUSE_BIT(doubt);
    return size > CERTAIN_FROM * limit && size > CERTAIN_ERRORS * error;
}

static float error_of(const Values *values, float noise)
{
    return MEDIAN_ERROR * noise / sqrtf((float)MAX(1, values->count));
}

/* Collects the own light of the line's unlit pixels. Unless `side` is 0, it takes only those beside
 * a lit one on that side. */
static Values unlit_pixels(const Judging *judging, Line line, int32_t side)
{
    const PanelReading *reading = judging->reading;
    Values values = {.count = 0};
    for (int32_t k = line.from; k < line.to; k++) {
        const int32_t at = pixel_on(reading, line, k), beside = pixel_of(reading, line, k, side);
        if (!judging->explained[at] && reading->sent.at[at] == 0 &&
            (side == 0 || (beside >= 0 && reading_is_lit(reading, beside))))
            values.at[values.count++] = reading->own.at[at];
    }
    return values;
}

/* A misplaced grid moves light one way, and a bridge moves it both ways. */
static void find_bridge(Judging *judging, bool is_row, int32_t index)
{
    const PanelReading *reading = judging->reading;
    const Line line = stretch_of(reading, is_row, index, 0),
               next = stretch_of(reading, is_row, index + 1, 0);
    Values here = unlit_pixels(judging, line, 1), there = unlit_pixels(judging, next, -1);
    if (MIN(here.count, there.count) < MIN_WITNESSES)
        return;
    const float noise = reading->noise[SURROUND_UNLIT_EDGE];
    const float taken = fminf(share_of(&here, 0.5, 1), share_of(&there, 0.5, 1));
    if (!exceeds(judging, taken, reading->part->criteria.bridge_share,
                 fmaxf(error_of(&here, noise), error_of(&there, noise)), CAUSE_NEAR_LIMIT))
        return;
    if (MIN(here.count, there.count) < MIN_PIXELS ||
        fminf(share_of(&here, GLOW_QUANTILE, 1), share_of(&there, GLOW_QUANTILE, 1)) < taken / 2)
        return;
    report(judging, line, DEFECT_PIXEL_SHORT, "bridged to the next line");
    for (int32_t k = 0; k < line.to && pixel_of(reading, line, k, 2) >= 0; k++)
        judging->explained[pixel_of(reading, line, k, 2)] = true;
}

static void find_glow(Judging *judging, Line line)
{
    const PanelReading *reading = judging->reading;
    Values values = unlit_pixels(judging, line, 0);
    const float glow = share_of(&values, 0.5, 2 * MIN_PIXELS) - (line.is_row ? CROSSTALK / 2 : 0);
    float noise = 0;
    for (int32_t k = line.from; k < line.to; k++)
        noise +=
            reading
                ->noise[MIN(reading->surround[pixel_on(reading, line, k)], SURROUND_UNLIT_EDGE)] /
            (float)(line.to - line.from);
    if (!exceeds(judging, glow, reading->part->criteria.line_glow_share, error_of(&values, noise),
                 CAUSE_NEAR_LIMIT))
        return;
    /* Beside a lit line, a grid that is slightly off makes the same glow all along. */
    bool alone =
        line.index >= BORDER_LINES && line.index < line_count(reading, line.is_row) - BORDER_LINES;
    for (int32_t side = -1; side <= 1 && alone; side += 2)
        alone = unlit_pixels(judging, line, side).count < values.count * 3 / 4;
    if (alone && line.to - line.from == line_count(reading, !line.is_row) &&
        share_of(&values, GLOW_QUANTILE, 1) > glow / 2)
        report(judging, line, DEFECT_PIXEL_SHORT, "glows while it is unlit");
}

static float load_of(const PanelReading *reading, int32_t row)
{
    float load = 0;
    for (int32_t col = 0; col < reading->sent.width; col++)
        load += plane_row(reading->sent, row)[col] / (float)reading->sent.width;
    return load;
}

/* Returns by how much the line is brighter than its lit neighbours on one side, as a deviation that
 * is negative for a dimmer line, or NAN. It raises `error` to that figure's standard error. */
static float step_to_side(const Judging *judging, Line line, int32_t side, float *error)
{
    const PanelReading *reading = judging->reading;
    Values steps = {.count = 0};
    float noise = 0;
    for (int32_t k = line.from; k < line.to; k++) {
        const int32_t at = pixel_on(reading, line, k);
        int32_t beside = pixel_of(reading, line, k, side);
        if (beside >= 0 && !reading_is_lit(reading, beside))
            beside = pixel_of(reading, line, k, 2 * side);
        if (beside < 0 || judging->explained[at] || judging->explained[beside] ||
            !reading_is_lit(reading, at) || !reading_is_lit(reading, beside))
            continue;
        const float here = reading->gain.at[at], there = reading->gain.at[beside];
        steps.at[steps.count++] = (here - there) / fmaxf(fmaxf(here, there), DEAD_SHARE);
        noise += reading->noise[reading->surround[at]];
    }
    if (steps.count < MIN_PIXELS)
        return NAN;
    *error = fmaxf(*error, error_of(&steps, (float)G_SQRT2 * noise / (float)steps.count));
    return share_of(&steps, 0.5, 1) / (1 - 2 * spill_of(reading, line));
}

/* The edge of a band is a step to one side. A bad line differs from both sides in the same way. */
static void find_uneven(Judging *judging, Line line)
{
    const PanelReading *reading = judging->reading;
    float error = 0;
    const float before = step_to_side(judging, line, -1, &error),
                after = step_to_side(judging, line, 1, &error);
    if (before * after <= 0)
        return;
    if (!exceeds(judging, fminf(fabsf(before), fabsf(after)), reading->part->criteria.line_share,
                 error, CAUSE_NEAR_LIMIT) ||
        isnan(before + after))
        return;
    for (int32_t side = -1; side <= 1 && line.is_row; side += 2) {
        if (fabsf(load_of(reading, line.index) - load_of(reading, line.index + side)) >
            MAX_LOAD_STEP)
            return;
    }
    /* A fibre or a part of a missing line can darken half a line. The check of pixels names those.
     */
    if (line.to - line.from == line_count(reading, !line.is_row))
        report(judging, line, DEFECT_UN_UNIFORM,
               before < 0 ? "dimmer than its neighbours" : "brighter than its neighbours");
}

void judge_lines(Judging *judging)
{
    const PanelReading *reading = judging->reading;
    find_missing(judging, true);
    find_missing(judging, false);
    for (int32_t is_row = 0; is_row < 2 && judging->clear; is_row++) {
        for (int32_t index = 0; index + 1 < line_count(reading, is_row); index++)
            find_bridge(judging, is_row, index);
        for (int32_t i = 0; i < STRETCHES * line_count(reading, is_row); i++) {
            const Line line = stretch_of(reading, is_row, i / STRETCHES, i % STRETCHES);
            find_uneven(judging, line);
            find_glow(judging, line);
        }
    }
}
