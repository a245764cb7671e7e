/* Finds mura, which is an area that is dimmer or brighter than its surround: a blotch, an edge, or
 * the strokes of burnt-in text. The thresholds here were tuned on simulated photographs, by
 * tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"
#include "patterns/checks/surround.h"

#include <math.h>

enum {
    /* An area's deviation is the one that AREA_PIXELS reach within a square of SIDE pixels. That is
     * more than one line has there, and less than a letter has. */
    REACH = 2,
    SIDE = 2 * REACH + 1,
    AREA_PIXELS = 7,
    /* Deviating pixels that are this close belong to one area, as the words of a text do. */
    JOIN_REACH = 8,
    /* A pixel belongs to an area if this many around it deviate too. */
    MIN_COMPANY = 4,
    MAX_AREAS = 4,
};
/* Noise makes the worst pixels of even glass deviate, so this many times the noise is taken off. */
#define NOISE_ALLOWANCE 0.7F
/* An area ends where its pixels have this share of its deviation, or of the limit. */
#define RIM_SHARE 0.7F
/* One area bends the surround of others, so a further one must exceed the limit by this factor. */
#define FURTHER_AREA_FACTOR 1.25F

/* The worst place of a plane of deviations. */
typedef struct {
    float deviation;
    int32_t at;
} Peak;

/* Copies the values above `floor` in the square around a pixel. Returns how many there are. */
static int32_t list_above(Plane plane, int32_t at, float floor, float values[SIDE * SIDE + 1])
{
    const int32_t top = CLAMP(at / plane.width - REACH, 0, plane.height - SIDE);
    const int32_t left = CLAMP(at % plane.width - REACH, 0, plane.width - SIDE);
    int32_t count = 0;
    for (int32_t row = top; row < top + SIDE; row++) {
        for (int32_t col = left; col < left + SIDE; col++) {
            values[count] = plane_row(plane, row)[col];
            count += values[count] > floor;
        }
    }
    return count;
}

static Peak find_peak(Plane deviations)
{
    Peak peak = {0};
    for (int32_t i = 0; i < plane_size(deviations); i++) {
        if (deviations.at[i] <= peak.deviation)
            continue;
        float values[SIDE * SIDE + 1];
        const int32_t count = list_above(deviations, i, peak.deviation, values);
        if (count >= AREA_PIXELS)
            peak = (Peak){quantile(values, count, (count - AREA_PIXELS + 0.5) / count), i};
    }
    return peak;
}

/* Returns the pixels of the area around `start`, as a new array of indexes. */
static GArray *gather_area(Plane deviations, int32_t start, float floor)
{
    const int32_t width = deviations.width;
    bool tried[PART_MAX_WIDTH * PART_MAX_HEIGHT] = {0};
    GArray *area = g_array_new(FALSE, FALSE, sizeof(int32_t));
    g_array_append_val(area, start);
    tried[start] = true;
    for (guint next = 0; next < area->len; next++) {
        const int32_t at = g_array_index(area, int32_t, next), row = at / width, col = at % width;
        for (int32_t r = MAX(0, row - JOIN_REACH);
             r <= MIN(deviations.height - 1, row + JOIN_REACH); r++) {
            for (int32_t i = r * width + MAX(0, col - JOIN_REACH);
                 i <= r * width + MIN(width - 1, col + JOIN_REACH); i++) {
                float values[SIDE * SIDE + 1];
                if (!tried[i] && deviations.at[i] > floor &&
                    list_above(deviations, i, floor, values) >= MIN_COMPANY)
                    g_array_append_val(area, i);
                tried[i] = true;
            }
        }
    }
    return area;
}

/* Returns the area's pixel that is nearest to its centre of gravity. */
static int32_t find_middle(Plane deviations, const GArray *area)
{
    const int32_t *pixels = &g_array_index(area, int32_t, 0), width = deviations.width;
    float rows = 0, cols = 0, total = 0, nearest = INFINITY;
    for (guint k = 0; k < area->len; k++) {
        const int32_t row = pixels[k] / width, col = pixels[k] % width;
        const float weight = deviations.at[pixels[k]] * deviations.at[pixels[k]];
        rows += weight * (float)row;
        cols += weight * (float)col;
        total += weight;
    }
    int32_t middle = pixels[0];
    for (guint k = 0; k < area->len; k++) {
        const int32_t row = pixels[k] / width, col = pixels[k] % width;
        const float distance = hypotf((float)row - rows / total, (float)col - cols / total);
        if (distance < nearest) {
            nearest = distance;
            middle = pixels[k];
        }
    }
    return middle;
}

/* The pixels of an area and at its rim differ from their neighbours, but they are part of it. */
static void explain_area(Survey *survey, Plane deviations, const GArray *area)
{
    const int32_t width = deviations.width;
    for (guint k = 0; k < area->len; k++) {
        const int32_t at = g_array_index(area, int32_t, k), row = at / width, col = at % width;
        for (int32_t r = MAX(0, row - REACH); r <= MIN(deviations.height - 1, row + REACH); r++) {
            for (int32_t i = r * width + MAX(0, col - REACH);
                 i <= r * width + MIN(width - 1, col + REACH); i++) {
                deviations.at[i] = 0;
                if (survey->seen[PICTURE_ALL_ON].at[i] >= SURVEY_DEAD &&
                    !(survey->marks[i] & MARK_STUCK))
                    survey->marks[i] |= MARK_EXPLAINED;
            }
        }
    }
}

/* SEMI D31 gives the just noticeable contrast, in per cent, of an area in square millimetres. */
static float semu_of(const Part *part, float share, guint pixels)
{
    const double area_mm2 = 1e6 * part->pitch_x_m * part->pitch_y_m * pixels;
    return (float)(100 * fabsf(share - 1) / (1.97 / pow(area_mm2, 0.33) + 0.72));
}

/* Judges the worst of the dimmer or of the brighter areas. Returns whether it is a defect. */
static bool judge_worst_area(Survey *survey, Plane deviations, Peak peak, bool brighter,
                             float limit)
{
    const float deviation = fmaxf(0, peak.deviation - NOISE_ALLOWANCE * survey->noise);
    const float share = brighter ? 1 / (1 - deviation) : 1 - deviation;
    if (deviation <= MIN(limit, survey->worst_mura))
        return false;
    const float floor =
        deviation > limit ? fminf(RIM_SHARE * peak.deviation, limit) : peak.deviation;
    g_autoptr(GArray) area = gather_area(deviations, peak.at, floor);
    if (deviation > survey->worst_mura) {
        survey->worst_mura = deviation;
        survey->semu = semu_of(survey->part, share, MAX(area->len, AREA_PIXELS));
    }
    if (deviation <= limit)
        return false;
    const int32_t middle = find_middle(deviations, area);
    g_autofree char *note = g_strdup_printf("area at %.0f %% of its surround", 100 * share);
    survey_report(survey, DEFECT_UN_UNIFORM, SYMPTOM_OTHER, middle / deviations.width,
                  middle % deviations.width, note);
    explain_area(survey, deviations, area);
    return true;
}

void survey_check_mura(Survey *survey)
{
    g_auto(Plane) dimmer = surround_compare(survey);
    g_auto(Plane) brighter = plane_copy(dimmer);
    for (int32_t i = 0; i < plane_size(dimmer); i++) {
        dimmer.at[i] = 1 - dimmer.at[i];
        brighter.at[i] = 1 - 1 / brighter.at[i];
    }
    for (int32_t areas = 0; areas < MAX_AREAS; areas++) {
        const Peak dim = find_peak(dimmer), bright = find_peak(brighter);
        const float limit =
            (float)survey->part->criteria.mura_share * (areas ? FURTHER_AREA_FACTOR : 1);
        const bool is_bright = bright.deviation > dim.deviation;
        if (!judge_worst_area(survey, is_bright ? brighter : dimmer, is_bright ? bright : dim,
                              is_bright, limit))
            return;
    }
}
