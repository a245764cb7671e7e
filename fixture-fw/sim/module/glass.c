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
    return row + specimen->row_offsets[row];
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

/* Returns the duty of a line that is bridged to another. */
static float bridged(Bridge bridge, float own, float other)
{
    return bridge.mixes ? own + bridge.share * (other - own) : MAX(own, bridge.share * other);
}

static void bridge_row(const Specimen *specimen, Signal signal, int32_t row, int32_t other_row,
                       float *duties)
{
    const Bridge bridge = specimen->row_bridges[MIN(row, other_row)];
    if (bridge.share == 0)
        return;
    float others[PART_MAX_WIDTH] = {0};
    read_row(specimen, signal, other_row, others);
    for (int32_t col = 0; col < specimen->part->width; col++)
        duties[col] = bridged(bridge, duties[col], others[col]);
}

/* Fills in the duty that reaches each pixel of a row, and returns their mean. Bridged lines light
 * together, and both take current. */
static float drive_row(const Specimen *specimen, Signal signal, int32_t row, float *duties)
{
    const int32_t width = specimen->part->width;
    read_row(specimen, signal, row, duties);
    bridge_row(specimen, signal, row, row + 1, duties);
    if (row > 0)
        bridge_row(specimen, signal, row, row - 1, duties);
    float sum = 0;
    for (int32_t col = 0; col < width; col++) {
        const Bridge bridge = specimen->col_bridges[col];
        if (bridge.share > 0) {
            const float own = duties[col];
            duties[col] = bridged(bridge, own, duties[col + 1]);
            duties[col + 1] = bridged(bridge, duties[col + 1], own);
        }
        if (specimen->pixels[row][col].stuck)
            duties[col] = 1;
        sum += duties[col];
    }
    return sum / (float)width;
}

/* Returns a row's gain when `load` of it is lit. The current of all its pixels flows through one
 * common driver, so the gain falls as 1 / (1 + k * load), as photographs of modules show. */
static float row_gain(const Specimen *specimen, int32_t row, float load)
{
    const double k = specimen->row_loading / (1 - specimen->row_loading);
    return (float)((1 + k) / (1 + k * load) *
                   (1 + specimen->row_spread * specimen->row_deviations[row]) *
                   (1 + specimen->odd_even * (row % 2 - 0.5)));
}

/* Returns a column's gain in a row of which `load` is lit. The row's resistance carries the current
 * of all the pixels beyond, so the loss grows as a parabola, whose mean is two thirds of its end.
 */
static float col_gain(const Specimen *specimen, int32_t col, float load)
{
    const float fall = fabsf((float)specimen->row_fall);
    const float along = (float)col / (float)(specimen->part->width - 1);
    const float beyond = specimen->row_fall < 0 ? along : 1 - along;
    return (1 - fall * load * (1 - beyond * beyond)) / (1 - fall * 2 / 3) *
           (1 + (float)specimen->col_spread * specimen->col_deviations[col]);
}

/* Returns the share of its current that a pixel turns into light. A leak takes the same current at
 * any contrast, so it takes a larger share of a smaller one. */
static float efficiency(const Pixel *pixel, Signal signal)
{
    const float drive = 1 - signal.dimming;
    float kept = 1;
    if (pixel->leak > 0)
        kept = drive > pixel->leak ? 1 - pixel->leak / drive : 0;
    return pixel->glow * kept * (signal.pumping ? 1 - pixel->pump_loss : 1);
}

double glass_row(const Specimen *specimen, Signal signal, int32_t row, float *light)
{
    const int32_t width = specimen->part->width;
    float duties[PART_MAX_WIDTH] = {0};
    const float load = drive_row(specimen, signal, row, duties);
    const float gain = row_gain(specimen, row, load);
    /* Crosstalk grows with the lit pixels, and is at its full strength from half a row on. */
    const float crosstalk = (float)specimen->crosstalk * MIN(1, 2 * load);
    const float black = (float)(1 / specimen->contrast);
    float current = 0;
    for (int32_t col = 0; col < width; col++) {
        const Pixel *pixel = &specimen->pixels[row][col];
        const float sent = MAX(duties[col], crosstalk) * gain * col_gain(specimen, col, load);
        const float unlit = MAX(pixel->unlit_light, black);
        const float driven = specimen->has[FAULT_DEAD] ? 0 : MAX(sent, unlit);
        light[col] = pixel->open ? 0 : driven * efficiency(pixel, signal);
        current += driven * (pixel->open ? PRECHARGE_SHARE : 1);
    }
    return current / (float)width;
}
