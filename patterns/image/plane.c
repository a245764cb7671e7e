#include "patterns/image/plane.h"

#include <stdlib.h>
#include <string.h>

Plane plane_new(int32_t width, int32_t height)
{
    return (Plane){width, height, g_malloc0_n((size_t)width * height, sizeof(float))};
}

Plane plane_copy(Plane plane)
{
    return (Plane){plane.width, plane.height,
                   g_memdup2(plane.at, plane_size(plane) * sizeof(float))};
}

void plane_clear(Plane *plane)
{
    g_free(plane->at);
    *plane = (Plane){0};
}

/* This is a quickselect whose partition has no branch. On noise it is several times faster than
 * GSL's. */
float quantile(float *values, int32_t count, double share)
{
    const int32_t rank = MIN(count - 1, (int32_t)(share * count));
    for (int32_t low = 0, high = count;;) {
        const float pivot = values[(low + high) / 2];
        int32_t below = low;
        for (int32_t i = low; i < high; i++) {
            const float value = values[i];
            values[i] = values[below];
            values[below] = value;
            below += value < pivot;
        }
        if (rank < below) {
            high = below;
            continue;
        }
        for (int32_t i = low = below; i < high; i++) {
            const float value = values[i];
            values[i] = values[low];
            values[low] = value;
            low += !(value > pivot);
        }
        if (rank < low)
            return pivot;
    }
}

float plane_quantile(Plane plane, double share)
{
    float sample[2048] = {0};
    const int32_t step = plane_size(plane) / 1024 | 1;
    int32_t count = 0;
    for (int32_t i = 0; i < plane_size(plane); i += step)
        sample[count++] = plane.at[i];
    return quantile(sample, MAX(count, 1), share);
}

static inline float smaller(float a, float b)
{
    return a < b ? a : b;
}

static inline float larger(float a, float b)
{
    return a > b ? a : b;
}

static inline float median3(float a, float b, float c)
{
    return larger(smaller(a, b), smaller(larger(a, b), c));
}

typedef enum {
    MEDIAN_3,
    MEDIAN_5,
    MEAN_3
} Filter;

/* `in` holds five rows, or one row at five offsets. */
static void filter_row(Filter filter, const float *const in[5], float *restrict out, int32_t count)
{
    const float *a = in[0], *b = in[1], *c = in[2], *d = in[3], *e = in[4];
    if (filter == MEAN_3) {
        for (int32_t i = 0; i < count; i++)
            out[i] = (b[i] + c[i] + d[i]) * (1.0F / 3);
    } else if (filter == MEDIAN_3) {
        for (int32_t i = 0; i < count; i++)
            out[i] = median3(b[i], c[i], d[i]);
    } else {
        for (int32_t i = 0; i < count; i++)
            out[i] = median3(c[i], larger(smaller(a[i], b[i]), smaller(d[i], e[i])),
                             smaller(larger(a[i], b[i]), larger(d[i], e[i])));
    }
}

/* Brings an index back into range. A median mirrors the edge, and a mean repeats it. */
static int32_t index_inside(Filter filter, int32_t at, int32_t count)
{
    if (filter != MEAN_3)
        at = at < count ? abs(at) : 2 * count - 2 - at;
    return CLAMP(at, 0, count - 1);
}

/* Filters each row of `plane` into `across`, which may be the same plane. */
static void filter_across(Filter filter, Plane plane, Plane across)
{
    const int32_t width = plane.width;
    Plane padded = plane_new(width + 4, 1);
    const float *in[5];
    for (int32_t row = 0; row < plane.height; row++) {
        const float *values = plane_row(plane, row);
        memcpy(padded.at + 2, values, width * sizeof(float));
        for (int32_t i = 0; i < 2; i++) {
            padded.at[i] = values[index_inside(filter, i - 2, width)];
            padded.at[width + 2 + i] = values[index_inside(filter, width + i, width)];
        }
        for (int32_t i = 0; i < 5; i++)
            in[i] = padded.at + i;
        filter_row(filter, in, plane_row(across, row), width);
    }
    plane_clear(&padded);
}

static void filter_plane(Filter filter, Plane plane)
{
    const int32_t width = plane.width;
    Plane across = plane_new(width, plane.height);
    const float *in[5];
    filter_across(filter, plane, across);
    for (int32_t row = 0; row < plane.height; row++) {
        for (int32_t i = 0; i < 5; i++)
            in[i] = plane_row(across, index_inside(filter, row + i - 2, plane.height));
        filter_row(filter, in, plane_row(plane, row), width);
    }
    plane_clear(&across);
}

void plane_median_across(Plane plane)
{
    filter_across(MEDIAN_5, plane, plane);
}

void plane_median(Plane plane, int32_t span)
{
    filter_plane(span == 3 ? MEDIAN_3 : MEDIAN_5, plane);
}

void plane_smooth(Plane plane)
{
    filter_plane(MEAN_3, plane);
}

/* Fills `pair` with the two blocks that `at` lies between, and returns the second one's weight. */
static float find_blocks(int32_t at, int32_t count, int32_t blocks, int32_t pair[2])
{
    const float place = larger(0, ((float)at + 0.5F) * (float)blocks / (float)count - 0.5F);
    pair[0] = (int32_t)place;
    pair[1] = MIN(pair[0] + 1, blocks - 1);
    return place - (float)pair[0];
}

void plane_enlarge(Plane blocks, Plane fine)
{
    Plane wide = plane_new(fine.width, blocks.height);
    int32_t pair[2];
    for (int32_t col = 0; col < fine.width; col++) {
        const float weight = find_blocks(col, fine.width, blocks.width, pair);
        for (int32_t row = 0; row < blocks.height; row++) {
            const float *in = plane_row(blocks, row);
            plane_row(wide, row)[col] = in[pair[0]] + weight * (in[pair[1]] - in[pair[0]]);
        }
    }
    for (int32_t row = 0; row < fine.height; row++) {
        const float weight = find_blocks(row, fine.height, blocks.height, pair);
        const float *upper = plane_row(wide, pair[0]), *lower = plane_row(wide, pair[1]);
        float *out = plane_row(fine, row);
        for (int32_t col = 0; col < fine.width; col++)
            out[col] = upper[col] + weight * (lower[col] - upper[col]);
    }
    plane_clear(&wide);
}
