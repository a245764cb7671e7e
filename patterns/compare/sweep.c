#include "patterns/compare/sweep.h"

#include <math.h>

/* The figures here are our own choices, which trade time against the chance to miss a panel. */

/* Each size is this many times the last one. The alignment makes up for the rest. */
#define SIZE_STEP 1.12
/* The smallest panel has this many camera pixels for each pitch, unless the frame would then be
 * more than MAX_FRAME_CELLS long. The largest lit box is this many times as long as the frame. */
#define MIN_PITCH_PX 1.2
#define MAX_FRAME_CELLS 280.0
#define MAX_BOX_FRAMES 1.4
/* The shape may hang over the frame's edge by this share of its size. */
#define OVERHANG 0.3
/* Lit pixels below this linear light, about code 50, score less, and below a tenth of it nothing.
 */
#define DIM_LIGHT 0.03
/* A place is skipped if its light varies less than this share of what the shape's would. */
#define MIN_CONTRAST 0.35
#define MIN_SCORE 0.2
/* This many places are kept for each size. */
#define PLACES_PER_SIZE 2
/* The products are summed this many at a time, which the compiler turns into vector instructions.
 */
#define LANES 8

/* The rough shape less its mean, with its rows padded by zeros to a multiple of LANES. */
typedef struct {
    Sketch sketch;
    Plane centred;
    double count, mean, deviation;
    bool compressed; /* Its light and the frame's are square roots. */
} Shape;

/* The frame, turned and sampled once for each cell. */
typedef struct {
    Point origin, across, down; /* The first cell's corner in the frame, and one cell's steps. */
    Plane light;
    double *sums, *squares; /* The totals above and to the left of each cell's corner. */
} Canvas;

static Shape shape_make(const Target *target, bool compressed)
{
    Shape shape = {.sketch = target_sketch(target, target_coarse_cell(target)),
                   .compressed = compressed};
    const Plane light = shape.sketch.light;
    shape.centred = plane_new((light.width + LANES - 1) / LANES * LANES, light.height);
    shape.count = plane_size(light);
    for (int32_t i = 0; i < plane_size(light); i++) {
        light.at[i] = compressed ? sqrtf(light.at[i]) : light.at[i];
        shape.mean += light.at[i] / shape.count;
    }
    double variance = 0;
    for (int32_t i = 0; i < plane_size(light); i++) {
        const double centred = light.at[i] - shape.mean;
        plane_row(shape.centred, i / light.width)[i % light.width] = (float)centred;
        variance += centred * centred / shape.count;
    }
    shape.deviation = sqrt(variance);
    return shape;
}

static Point canvas_point(const Canvas *canvas, double x, double y)
{
    return (Point){canvas->origin.x + x * canvas->across.x + y * canvas->down.x,
                   canvas->origin.y + x * canvas->across.y + y * canvas->down.y};
}

static Canvas canvas_make(const Pyramid *pyramid, const Shape *shape, Point cell_px, double degrees)
{
    const double c = cos(degrees * G_PI / 180), s = sin(degrees * G_PI / 180);
    const double wide = pyramid->photo->width, tall = pyramid->photo->height;
    const int32_t width = (int32_t)((fabs(c) * wide + fabs(s) * tall) / cell_px.x +
                                    2 * OVERHANG * shape->sketch.light.width),
                  height = (int32_t)((fabs(s) * wide + fabs(c) * tall) / cell_px.y +
                                     2 * OVERHANG * shape->sketch.light.height);
    Canvas canvas = {.origin = {wide / 2, tall / 2},
                     .across = {c * cell_px.x, s * cell_px.x},
                     .down = {-s * cell_px.y, c * cell_px.y},
                     .light = plane_new(width + LANES, height + 1)};
    canvas.origin = canvas_point(&canvas, -width / 2.0, -height / 2.0);
    const int32_t stride = canvas.light.width, level = pyramid_level(cell_px.x);
    canvas.sums = g_new0(double, plane_size(canvas.light));
    canvas.squares = g_new0(double, plane_size(canvas.light));
    for (int32_t y = 0; y < height; y++) {
        double sum = 0, square = 0;
        for (int32_t x = 0, i = y * stride; x < width; x++, i++) {
            const float seen =
                pyramid_light(pyramid, level, canvas_point(&canvas, x + 0.5, y + 0.5));
            float light = isnan(seen) ? 0 : seen;
            light = shape->compressed ? sqrtf(light) : light;
            canvas.light.at[i] = light;
            sum += light;
            square += light * light;
            canvas.sums[i + stride + 1] = canvas.sums[i + 1] + sum;
            canvas.squares[i + stride + 1] = canvas.squares[i + 1] + square;
        }
    }
    return canvas;
}

static void canvas_clear(Canvas *canvas)
{
    plane_clear(&canvas->light);
    g_free(canvas->sums);
    g_free(canvas->squares);
}

static float product_with_shape(const Canvas *canvas, const Shape *shape, int32_t at)
{
    float lanes[LANES] = {0}, sum = 0;
    for (int32_t y = 0; y < shape->centred.height; y++) {
        const float *wanted = plane_row(shape->centred, y),
                    *seen = canvas->light.at + at + y * canvas->light.width;
        for (int32_t x = 0; x < shape->centred.width; x += LANES, wanted += LANES, seen += LANES) {
            for (int32_t k = 0; k < LANES; k++)
                lanes[k] += wanted[k] * seen[k];
        }
    }
    for (int32_t k = 0; k < LANES; k++)
        sum += lanes[k];
    return sum;
}

/* The score is the correlation, lowered where the ground is not dark or the light is dim. */
static double score_place(const Canvas *canvas, const Shape *shape, int32_t at)
{
    const int32_t right = at + shape->sketch.light.width,
                  below = shape->sketch.light.height * canvas->light.width;
    const double *sums = canvas->sums, *squares = canvas->squares;
    const double mean =
        (sums[right + below] - sums[at + below] - sums[right] + sums[at]) / shape->count;
    const double variance =
        (squares[right + below] - squares[at + below] - squares[right] + squares[at]) /
            shape->count -
        mean * mean;
    const double least = shape->deviation * fmax(DIM_LIGHT / 10, MIN_CONTRAST * mean / shape->mean);
    if (variance < least * least)
        return 0;
    const double covariance = product_with_shape(canvas, shape, at) / shape->count;
    if (covariance <= 0)
        return 0;
    const double gain = covariance / (shape->deviation * shape->deviation),
                 ground = fmax(0, mean - gain * shape->mean);
    return covariance / (shape->deviation * sqrt(variance)) * gain /
           (gain + ground + DIM_LIGHT / 2);
}

static Grid grid_at(const Canvas *canvas, const Target *target, const Sketch *sketch, int32_t x,
                    int32_t y)
{
    Point corners[4];
    for (int k = 0; k < 4; k++) {
        const double across = k == 1 || k == 2 ? target->glass.width : 0,
                     down = k < 2 ? 0 : target->glass.height;
        corners[k] = canvas_point(canvas, x + (across - sketch->origin.x) / sketch->cell,
                                  y + (down - sketch->origin.y) / sketch->cell);
    }
    return grid_from_corners(target->part, corners);
}

static void add_best_places(const Canvas *canvas, const Target *target, const Shape *shape,
                            GArray *candidates)
{
    const Plane light = shape->sketch.light;
    const int32_t width = canvas->light.width - LANES - light.width + 1,
                  height = canvas->light.height - light.height;
    if (width < 1 || height < 1)
        return;
    g_auto(Plane) scores = plane_new(width, height);
    for (int32_t y = 0; y < height; y++) {
        for (int32_t x = 0; x < width; x++)
            plane_row(scores, y)[x] =
                (float)score_place(canvas, shape, y * canvas->light.width + x);
    }
    for (int32_t place = 0; place < PLACES_PER_SIZE; place++) {
        int32_t best = 0;
        for (int32_t i = 0; i < plane_size(scores); i++)
            best = scores.at[i] > scores.at[best] ? i : best;
        if (scores.at[best] < MIN_SCORE)
            return;
        const int32_t x = best % width, y = best / width;
        const Candidate candidate = {grid_at(canvas, target, &shape->sketch, x, y),
                                     scores.at[best]};
        g_array_append_val(candidates, candidate);
        /* The next place must be another one, and not this one moved by a cell. */
        for (int32_t v = MAX(0, y - 2); v <= MIN(height - 1, y + 2); v++) {
            for (int32_t u = MAX(0, x - 2); u <= MIN(width - 1, x + 2); u++)
                plane_row(scores, v)[u] = 0;
        }
    }
}

void sweep_frame(const Pyramid *pyramid, const Target *target, double degrees, bool compressed,
                 GArray *candidates)
{
    Shape shape = shape_make(target, compressed);
    const double frame_px = MAX(pyramid->photo->width, pyramid->photo->height);
    const double cell = shape.sketch.cell,
                 aspect = target->part->pitch_y_m / target->part->pitch_x_m;
    const double smallest = fmax(MIN_PITCH_PX * cell, frame_px / MAX_FRAME_CELLS),
                 largest =
                     MAX_BOX_FRAMES * frame_px * cell / MAX(target->lit.width, target->lit.height);
    for (int32_t size = 0; smallest * pow(SIZE_STEP, size) < largest; size++) {
        const double cell_px = smallest * pow(SIZE_STEP, size);
        Canvas canvas = canvas_make(pyramid, &shape, (Point){cell_px, cell_px * aspect}, degrees);
        add_best_places(&canvas, target, &shape, candidates);
        canvas_clear(&canvas);
    }
    plane_clear(&shape.sketch.light);
    plane_clear(&shape.centred);
}
