#include "patterns/checks/line_profile.h"

#include <stdlib.h>
#include <string.h>

enum {
    SEGMENTS = 2 * (STRETCHES - 2),
    SPAN = 2 * LINE_PROFILE_REACH + 1,
};

int32_t line_profile_groups(const Survey *survey)
{
    return survey->cells->zone_count + 1;
}

/* Fills `totals` with each line's sum from its start to the start of each segment. */
static void add_up(const LineProfile *profile, Plane plane, float totals[][PART_MAX_WIDTH])
{
    const int32_t length = profile->is_row ? plane.width : plane.height;
    memset(totals[0], 0, sizeof totals[0]);
    for (int32_t segment = 0; segment < SEGMENTS; segment++) {
        float *restrict sums = memcpy(totals[segment + 1], totals[segment], sizeof totals[0]);
        for (int32_t k = segment * length / SEGMENTS; k < (segment + 1) * length / SEGMENTS; k++) {
            if (profile->is_row) {
                for (int32_t line = 0; line < profile->count; line++)
                    sums[line] += plane_row(plane, profile->first + line)[k];
            } else {
                for (int32_t line = 0; line < profile->count; line++)
                    sums[line] += plane_row(plane, k)[line];
            }
        }
    }
}

static void sort_pair(float *restrict low, float *restrict high, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        const float a = low[i], b = high[i];
        low[i] = a < b ? a : b;
        high[i] = a > b ? a : b;
    }
}

/* This is a selection network, run on all lines at once. The ends are mirrored. */
static void take_medians(const float *means, int32_t count, float *medians)
{
    static const uint8_t network[][2] = {{0, 5}, {0, 3}, {1, 6}, {2, 4}, {0, 1}, {3, 5}, {2, 6},
                                         {2, 3}, {3, 6}, {4, 5}, {1, 4}, {1, 3}, {3, 4}};
    float padded[PART_MAX_WIDTH + SPAN], lanes[SPAN][PART_MAX_WIDTH];
    for (int32_t i = -LINE_PROFILE_REACH; i < count + LINE_PROFILE_REACH; i++)
        padded[i + LINE_PROFILE_REACH] = means[i < count ? abs(i) : 2 * count - 2 - i];
    for (int32_t lane = 0; lane < SPAN; lane++)
        memcpy(lanes[lane], padded + lane, count * sizeof *padded);
    for (size_t i = 0; i < G_N_ELEMENTS(network); i++)
        sort_pair(lanes[network[i][0]], lanes[network[i][1]], count);
    memcpy(medians, lanes[LINE_PROFILE_REACH], count * sizeof *medians);
}

void line_profile_measure(const Survey *survey, Plane plane, int32_t group, LineProfile *profile)
{
    const bool is_row = profile->is_row = group < survey->cells->zone_count;
    const int32_t length = is_row ? plane.width : plane.height;
    profile->first = is_row ? survey->cells->zones[group].first : 0;
    profile->count = is_row ? survey->cells->zones[group].rows : plane.width;
    float totals[SEGMENTS + 1][PART_MAX_WIDTH];
    add_up(profile, plane, totals);
    for (int32_t stretch = 0; stretch < STRETCHES; stretch++) {
        const int32_t start = stretch == STRETCH_WHOLE ? 0 : stretch - 1;
        const int32_t end = stretch == STRETCH_WHOLE ? SEGMENTS : start + SEGMENTS / 2;
        profile->from[stretch] = start * length / SEGMENTS;
        profile->to[stretch] = end * length / SEGMENTS;
        const float scale = 1 / (float)(profile->to[stretch] - profile->from[stretch]);
        for (int32_t line = 0; line < profile->count; line++)
            profile->mean[stretch][line] = scale * (totals[end][line] - totals[start][line]);
        take_medians(profile->mean[stretch], profile->count, profile->around[stretch]);
    }
}

PanelLine line_profile_stretch(const Survey *survey, const LineProfile *profile, int32_t line,
                               int32_t stretch)
{
    return survey_line_part(survey_line(survey, profile->is_row, profile->first + line),
                            profile->from[stretch], profile->to[stretch]);
}
