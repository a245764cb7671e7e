#include "fixture-fw/sim/module/glass.h"

#include <math.h>

/* Of a driven pixel's current. It charges the column, and flows even where the pixel is cut off. */
#define PRECHARGE_SHARE 0.15F

static void read_row(const Specimen *specimen, Signal signal, int32_t row, float *duties)
{
    const int32_t width = specimen->part->width, height = specimen->part->height;
    const bool *has = specimen->has;
    float sent[PART_MAX_WIDTH] = {0};
    row = has[FAULT_FLIPPED] ? height - 1 - row : row;
    signal.read(signal.user, has[FAULT_INTERLEAVED] ? row / 2 + row % 2 * height / 2 : row, sent);
    for (int32_t col = 0; col < width; col++) {
        const int32_t from = has[FAULT_MIRRORED]  ? width - 1 - col
                             : has[FAULT_SHIFTED] ? (col + 1) % width
                                                  : col;
        duties[col] = has[FAULT_INVERTED] ? 1 - sent[from] : sent[from];
        /* With the lowest bit stuck at 1, the even levels show as the odd ones above them. */
        if (has[FAULT_GREY_BIT])
            duties[col] = ceilf(duties[col] * 7 - 0.1F) / 7;
    }
}

double glass_row(const Specimen *specimen, Signal signal, int32_t row, float *light)
{
    const int32_t width = specimen->part->width;
    float duties[PART_MAX_WIDTH] = {0}, other[PART_MAX_WIDTH] = {0};
    read_row(specimen, signal, row, duties);
    /* Bridged lines light together, and both take current. */
    if (specimen->row_bridged[row] || (row > 0 && specimen->row_bridged[row - 1]))
        read_row(specimen, signal, specimen->row_bridged[row] ? row + 1 : row - 1, other);
    float current = 0;
    for (int32_t col = 0; col < width; col++) {
        const Pixel *pixel = &specimen->pixels[row][col];
        if (specimen->col_bridged[col])
            duties[col] = duties[col + 1] = MAX(duties[col], duties[col + 1]);
        const float duty = pixel->stuck ? 1 : MAX(duties[col], other[col]);
        const float driven = specimen->has[FAULT_DEAD] ? 0 : duty * specimen->segment_gain[col];
        light[col] = pixel->open ? 0 : driven * pixel->glow;
        current += driven * (pixel->open ? PRECHARGE_SHARE : 1);
    }
    return current / (float)width;
}
