#include "fixture-fw/sim/module/glass.h"

#include <math.h>

/* This share of a driven pixel's current charges its column. It flows even if the pixel is open. */
#define PRECHARGE_SHARE 0.15F

/* Returns the row of the signal that a row of the glass shows. */
static int32_t source_row(const Specimen *specimen, int32_t row)
{
    const int32_t height = specimen->part->height;
    if (specimen->has[FAULT_FLIPPED])
        row = height - 1 - row;
    if (specimen->has[FAULT_INTERLEAVED])
        row = row / 2 + row % 2 * height / 2;
    return row;
}

/* Returns the column of the signal that a column of the glass shows. */
static int32_t source_column(const Specimen *specimen, int32_t col)
{
    const int32_t width = specimen->part->width;
    if (specimen->has[FAULT_MIRRORED])
        return width - 1 - col;
    if (specimen->has[FAULT_SHIFTED])
        return (col + 1) % width;
    return col;
}

static void read_row(const Specimen *specimen, Signal signal, int32_t row, float *duties)
{
    const bool *has = specimen->has;
    float sent[PART_MAX_WIDTH] = {0};
    signal.read(signal.user, source_row(specimen, row), sent);
    for (int32_t col = 0; col < specimen->part->width; col++) {
        const int32_t from = source_column(specimen, col);
        duties[col] = has[FAULT_INVERTED] ? 1 - sent[from] : sent[from];
        /* With the lowest bit stuck at 1, the even levels show as the odd ones above them. */
        if (has[FAULT_GREY_BIT])
            duties[col] = ceilf(duties[col] * 7 - 0.1F) / 7;
    }
}

double glass_row(const Specimen *specimen, Signal signal, int32_t row, float *light)
{
    const int32_t width = specimen->part->width;
    float duties[PART_MAX_WIDTH] = {0}, bridged_duties[PART_MAX_WIDTH] = {0};
    read_row(specimen, signal, row, duties);
    /* Bridged lines light together, and both take current. */
    if (specimen->row_bridged[row])
        read_row(specimen, signal, row + 1, bridged_duties);
    else if (row > 0 && specimen->row_bridged[row - 1])
        read_row(specimen, signal, row - 1, bridged_duties);
    float current = 0;
    for (int32_t col = 0; col < width; col++) {
        const Pixel *pixel = &specimen->pixels[row][col];
        if (specimen->col_bridged[col])
            duties[col] = duties[col + 1] = MAX(duties[col], duties[col + 1]);
        const float duty = pixel->stuck ? 1 : MAX(duties[col], bridged_duties[col]);
        const float driven = specimen->has[FAULT_DEAD] ? 0 : duty * specimen->segment_gain[col];
        light[col] = pixel->open ? 0 : driven * pixel->glow;
        current += driven * (pixel->open ? PRECHARGE_SHARE : 1);
    }
    return current / (float)width;
}
