#include "patterns/compare/target.h"

#include <math.h>

/* The rough shape has about this many cells, and at most the second number along its longer side.
 * More cells tell it better from its surroundings, but need finer steps of size and turn. */
#define COARSE_CELLS 160.0
#define MAX_COARSE_SIDE 26.0
/* Every module has at least this many pitches of dark glass around its pixels. */
#define DARK_BORDER 3.0
/* Where the panel goes on beyond the lit box, the margin is up to this many cells wider. */
#define EXTRA_MARGIN_CELLS 1.5

Target target_make(const Part *part, Plane expected, bool mirrored)
{
    Target target = {.part = part, .glass = plane_new(part->width, part->height + part->zone_gap)};
    int32_t left = INT32_MAX, top = INT32_MAX, right = 0, bottom = 0, count = 0;
    for (int32_t row = 0; row < part->height; row++) {
        const int32_t down = row + (row >= part->zone_rows ? part->zone_gap : 0);
        for (int32_t col = 0; col < part->width; col++) {
            const float light = plane_row(expected, row)[mirrored ? part->width - 1 - col : col];
            plane_row(target.glass, down)[col] = light;
            if (light <= TARGET_LIT)
                continue;
            count++;
            left = MIN(left, col);
            top = MIN(top, down);
            right = MAX(right, col);
            bottom = MAX(bottom, down);
        }
    }
    target.lit = (GlassBox){left, top, right - left + 1, bottom - top + 1};
    const bool over_gap = top < part->zone_rows && bottom >= part->zone_rows;
    target.fill =
        (double)count / (target.lit.width * (target.lit.height - (over_gap ? part->zone_gap : 0)));
    return target;
}

void target_clear(Target *target)
{
    plane_clear(&target->glass);
}

float target_at(const Target *target, int32_t across, int32_t down)
{
    const Plane glass = target->glass;
    if (across < 0 || down < 0 || across >= glass.width || down >= glass.height)
        return 0;
    return plane_row(glass, down)[across];
}

BoxScale target_scale(const Target *target, const Grid *grid)
{
    const GlassBox lit = target->lit;
    Point at[4];
    grid_corners(grid, lit.left, lit.top, lit.width, lit.height, at);
    BoxScale scale = {.least_px = INFINITY};
    double least = INFINITY, most = 0;
    for (int k = 0; k < 4; k++) {
        const Point a = at[k], b = at[(k + 1) % 4], c = at[(k + 2) % 4];
        if (!((b.x - a.x) * (c.y - b.y) > (b.y - a.y) * (c.x - b.x)))
            return (BoxScale){0};
        const double pitch_px = hypot(b.x - a.x, b.y - a.y) / (k % 2 ? lit.height : lit.width),
                     pitch_m = k % 2 ? target->part->pitch_y_m : target->part->pitch_x_m;
        scale.least_px = fmin(scale.least_px, pitch_px);
        scale.most_px = fmax(scale.most_px, pitch_px);
        least = fmin(least, pitch_px / pitch_m);
        most = fmax(most, pitch_px / pitch_m);
    }
    scale.foreshortening = least / most;
    return scale;
}

double target_coarse_cell(const Target *target)
{
    const GlassBox lit = target->lit;
    const double by_area = sqrt(lit.width * lit.height / COARSE_CELLS);
    return fmax(1, fmax(by_area, MAX(lit.width, lit.height) / MAX_COARSE_SIDE));
}

/* `room` is the number of unlit pitches between the lit box and the end of the panel. */
static int32_t margin_cells(double cell, int32_t room)
{
    return (int32_t)lround(fmax(1, DARK_BORDER / cell) + fmin(EXTRA_MARGIN_CELLS, room / cell));
}

static float mean_in_cell(const Target *target, double left, double top, double cell)
{
    double sum = 0;
    for (int32_t y = (int32_t)floor(top); y < top + cell; y++) {
        const double tall = fmin(y + 1, top + cell) - fmax(y, top);
        for (int32_t x = (int32_t)floor(left); x < left + cell; x++)
            sum += tall * (fmin(x + 1, left + cell) - fmax(x, left)) * target_at(target, x, y);
    }
    return (float)(sum / (cell * cell));
}

Sketch target_sketch(const Target *target, double cell)
{
    const GlassBox lit = target->lit;
    const int32_t wide = (int32_t)ceil(lit.width / cell), tall = (int32_t)ceil(lit.height / cell);
    const int32_t left = margin_cells(cell, lit.left), top = margin_cells(cell, lit.top),
                  right = margin_cells(cell, target->glass.width - lit.left - lit.width),
                  bottom = margin_cells(cell, target->glass.height - lit.top - lit.height);
    const Sketch sketch = {.light = plane_new(left + wide + right, top + tall + bottom),
                           .origin = {lit.left + (lit.width - wide * cell) / 2 - left * cell,
                                      lit.top + (lit.height - tall * cell) / 2 - top * cell},
                           .cell = cell};
    for (int32_t y = 0; y < sketch.light.height; y++) {
        for (int32_t x = 0; x < sketch.light.width; x++)
            plane_row(sketch.light, y)[x] =
                mean_in_cell(target, sketch.origin.x + x * cell, sketch.origin.y + y * cell, cell);
    }
    return sketch;
}
