/* Few short steps cross the edge of a band, so their median is safe, but it is noisy. Long steps
 * are exact if they cross no edge, and the short ones tell which of them do not. The thresholds
 * here were tuned on simulated photographs, by tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/slope.h"

#include <math.h>

enum {
    /* A short and a long step are one part in this many of the plane. */
    SHORT_PARTS = 6,
    LONG_PARTS = 3,
    SAMPLES = 500,
    COLUMN_SAMPLES = 17, /* No more rows than this are read in one column. */
};
/* A long step crosses no edge if it is within this share of what the short ones predict. That is
 * half of the strongest band. */
#define MAX_MISS 0.045F
/* This share of the rows is dimmer than those that stand for a column without its band. */
#define UNBANDED_QUANTILE 0.2

/* Fills `ratios` with steps of that length, and returns their number. */
static int32_t list_steps(Plane plane, bool across, int32_t reach, float ratios[2 * SAMPLES])
{
    const int32_t width = plane.width - (across ? reach : 0);
    const int32_t size = width * (plane.height - (across ? 0 : reach));
    int32_t count = 0;
    for (int32_t i = 0; i < size; i += size / SAMPLES | 1) {
        const float *here = plane_row(plane, i / width) + i % width;
        ratios[count] = here[across ? reach : reach * plane.width] / here[0];
        count += !isnan(ratios[count]);
    }
    return count;
}

float slope_measure(Plane plane, bool across, float distance)
{
    const int32_t length = across ? plane.width : plane.height;
    const int32_t near = (length + SHORT_PARTS - 1) / SHORT_PARTS,
                  far = MAX(near, length / LONG_PARTS);
    float ratios[2 * SAMPLES] = {0};
    int32_t count = list_steps(plane, across, near, ratios);
    if (count == 0)
        return 1;
    float step = powf(quantile(ratios, count, 0.5), (float)far / (float)near);
    count = list_steps(plane, across, far, ratios);
    for (int round = 0; round < 2; round++) {
        float sum = step, used = 1;
        for (int32_t i = 0; i < count; i++) {
            const bool crosses_none = fabsf(ratios[i] / step - 1) < MAX_MISS;
            sum += crosses_none ? ratios[i] : 0;
            used += (float)crosses_none;
        }
        step = sum / used;
    }
    return powf(step, distance / (float)far);
}

Plane slope_without_bands(Plane plane)
{
    const Plane profile = plane_new(plane.width, 1);
    g_auto(Plane) column = plane_new(plane.height, 1);
    for (int32_t col = 0; col < plane.width; col++) {
        int32_t count = 0;
        for (int32_t row = 0; row < plane.height; row += plane.height / COLUMN_SAMPLES + 1) {
            column.at[count] = plane_row(plane, row)[col];
            count += !isnan(column.at[count]);
        }
        profile.at[col] = count ? quantile(column.at, count, UNBANDED_QUANTILE) : NAN;
    }
    return profile;
}
