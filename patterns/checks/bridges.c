/* Finds neighbouring lines that are bridged, fully or in part. Wherever only one of them was told
 * to light, the other gives light too. The thresholds here were tuned on simulated photographs, by
 * tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

#include <math.h>

/* Two lines must have been sent different data in this many pixels. The scatter gives five. */
#define MIN_DIFFERING_PIXELS 4
/* This share of those pixels must leak half of the limit, so that one pixel makes no bridge. */
#define MIN_LEAKING_SHARE 0.45F
/* The halves of a line are judged too if it has this many pixels. */
#define MIN_HALVED_LENGTH 32
/* A half is noisier, so only this share of its leak counts. */
#define HALF_SHARE 0.75F
/* The pair beside a bridge shows a quarter of its leak, by chance. A pair is a bridge of its own if
 * it has this share of its neighbour's leak. */
#define OWN_BRIDGE_SHARE 0.75F
/* Crosstalk and what is left of the blur give all pairs a leak of up to this. */
#define MAX_COMMON_LEAK 0.1F

/* What the unlit pixels of a pair of lines show, where the other line's pixel is lit. */
typedef struct {
    float light;
    int32_t count, leaking;
} Leak;

/* `next` is the distance in a plane from a pixel of the line to its neighbour in the next line. */
static Leak measure_leak(const Survey *survey, PanelLine line, int32_t next)
{
    const float *on = survey->seen[PICTURE_ALL_ON].at, *sent = survey->scatter.at;
    const float half_limit = (float)survey->part->criteria.bridge_share / 2;
    const bool both = survey->seen[PICTURE_INVERSE].at;
    const float *unlit = survey->unlit.at;
    Leak leak = {0};
    for (int32_t k = 0, i = line.first; k < line.length; k++, i += line.step) {
        const bool use =
            (sent[i] != sent[i + next]) & (on[i] >= SURVEY_DEAD) & (on[i + next] >= SURVEY_DEAD) &
            !((survey->marks[i] | survey->marks[i + next]) & (MARK_STUCK | MARK_EXPLAINED));
        /* A pixel that no picture leaves unlit holds 0. */
        const float light = (unlit[i] + unlit[i + next]) * (both ? 0.5F : 1);
        leak.light += (float)use * light;
        leak.leaking += use & (light > half_limit);
        leak.count += use;
    }
    return leak;
}

static float mean_leak(Leak leak)
{
    if (leak.count < MIN_DIFFERING_PIXELS)
        return 0;
    const float mean = leak.light / (float)leak.count;
    const bool spread_out = (float)leak.leaking >= MIN_LEAKING_SHARE * (float)leak.count;
    return spread_out ? mean : fminf(mean, 0);
}

/* Returns the leak between a line and the next, as a whole or in the worse half. */
static float leak_of_pair(const Survey *survey, bool is_row, int32_t index)
{
    const PanelLine line = survey_line(survey, is_row, index);
    const int32_t next = is_row ? survey->part->width : 1;
    const Leak a = measure_leak(survey, survey_line_part(line, 0, line.length / 2), next);
    const Leak b = measure_leak(survey, survey_line_part(line, line.length / 2, line.length), next);
    const float whole =
        mean_leak((Leak){a.light + b.light, a.count + b.count, a.leaking + b.leaking});
    return line.length < MIN_HALVED_LENGTH
               ? whole
               : fmaxf(whole, HALF_SHARE * fmaxf(mean_leak(a), mean_leak(b)));
}

static void find_bridges(Survey *survey, bool is_row)
{
    const int32_t pairs = survey_line_count(survey, is_row) - 1;
    /* The leaks have a 0 before and after them. */
    float padded[PART_MAX_WIDTH + 1] = {0}, *const leaks = padded + 1;
    for (int32_t index = 0; index < pairs; index++)
        leaks[index] = leak_of_pair(survey, is_row, index);
    const float common = CLAMP(plane_quantile((Plane){pairs, 1, leaks}, 0.5), 0, MAX_COMMON_LEAK);
    for (int32_t index = 0; index < pairs; index++) {
        const float leak = leaks[index] - common;
        if (leak <= survey->part->criteria.bridge_share ||
            leak < OWN_BRIDGE_SHARE * (fmaxf(leaks[index - 1], leaks[index + 1]) - common))
            continue;
        g_autofree char *note =
            g_strdup_printf("bridged to the next line, by %.0f %%", 100 * fminf(leak, 1));
        survey_report_line(survey, survey_line(survey, is_row, index), DEFECT_PIXEL_SHORT,
                           SYMPTOM_OTHER, note);
        survey_explain_line(survey, survey_line(survey, is_row, index + 1));
        survey->bridges++;
    }
}

void survey_check_bridges(Survey *survey)
{
    find_bridges(survey, true);
    find_bridges(survey, false);
}
