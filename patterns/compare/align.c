#include "patterns/compare/align.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

/* The unknowns of one step. A move is in pitches at the end of the lit box's longer side. */
enum {
    MOVE_X,
    MOVE_Y,
    STRETCH_X,
    SHEAR_X,
    SHEAR_Y,
    STRETCH_Y,
    KEYSTONE_X,
    KEYSTONE_Y,
    /* Radial distortion about any centre is a perspective and these three. */
    BARREL,
    BOW_X,
    BOW_Y,
    ZONE_STEP, /* The gap between two colours is only nominal. */
    /* These describe the light. Without them, blur and bloom would pass for moves. */
    GROUND,
    GAIN,
    SWELLING,
    UNKNOWNS
};

/* These hold back the moves that the picture hardly determines, as shares of the weight that it
 * gives to a plain shift. They are our own choices, like the other figures here. */
#define DAMPING 1e-3
#define COARSE_DAMPING 6e-3  /* Coarse cells show the least, and have the farthest to drift. */
#define SWELLING_DAMPING 0.1 /* A plain box that swells looks like a larger one. */
/* An ordinary lens moves the frame's corner by up to LENS_DISTORTION of its distance from the
 * middle. That belief is weighed against edges that are true to EDGE_ERROR pitches on average. */
#define LENS_DISTORTION 0.03
#define EDGE_ERROR 0.006
/* The lens is fitted only to a lit box that spans this share of the panel both ways. */
#define MIN_SPAN_FOR_LENS 0.7
/* Bands and row loading change the gain from place to place. It is measured over this many cells to
 * each side, and may differ from the mean by this factor. */
#define GAIN_REACH 5
#define MAX_GAIN_RATIO 2.5F
/* Light is capped at this many times that of the picture's brightest cells. */
#define LIGHT_CAP 1.8F
/* A camera sees one colour of a panel at most this many times as bright as the other. */
#define MAX_COLOUR_RATIO 5.0
/* A place counts half if its squared misses are this many times the usual ones. The second figure
 * is the least that counts as usual. */
#define ODD_MISSES 3
#define LEAST_MISSES 0.05F
/* A step moves by at most this many cells, and the steps end with one below the second figure. */
#define MAX_STEP_CELLS 1.5
#define LAST_STEP_CELLS 0.02
/* A view is believed if this share of the sketch is in the frame, and if it is tilted by at most 63
 * degrees. */
#define MIN_SHARE_IN_FRAME 0.4
#define MIN_FORESHORTENING 0.45
#define MIN_PITCH_PX 0.8

typedef struct {
    const Target *target;
    const Sketch *sketch;
    Plane wanted, seen;     /* Both are smoothed alike. `seen` is NAN outside the frame. */
    Point middle;           /* The middle of the lit box. */
    double radius;          /* Half of its longer side. */
    double moved[UNKNOWNS]; /* The sum of the steps so far, which the damping pulls back. */
    bool with_lens;
    double lens_spread; /* The size that a term of the lens is expected to have, in pitches. */
} Alignment;

/* The edges are repeated. */
static inline float value_at(Plane plane, int32_t x, int32_t y)
{
    return plane_row(plane, CLAMP(y, 0, plane.height - 1))[CLAMP(x, 0, plane.width - 1)];
}

/* Smooths with the weights 1, 2, 1 in both directions. */
static void soften(Plane plane)
{
    g_auto(Plane) copy = plane_copy(plane);
    for (int32_t y = 0, i = 0; y < plane.height; y++) {
        for (int32_t x = 0; x < plane.width; x++, i++)
            copy.at[i] =
                (value_at(plane, x - 1, y) + 2 * plane.at[i] + value_at(plane, x + 1, y)) / 4;
    }
    for (int32_t y = 0, i = 0; y < plane.height; y++) {
        for (int32_t x = 0; x < plane.width; x++, i++)
            plane.at[i] =
                (value_at(copy, x, y - 1) + 2 * copy.at[i] + value_at(copy, x, y + 1)) / 4;
    }
}

/* Replaces each value with the sum of those within GAIN_REACH along its row, and transposes. */
static void sum_rows_and_transpose(Plane *plane)
{
    const Plane out = plane_new(plane->height, plane->width);
    for (int32_t y = 0; y < plane->height; y++) {
        const float *row = plane_row(*plane, y);
        double sum = 0;
        for (int32_t x = -GAIN_REACH; x < plane->width; x++) {
            sum += x + GAIN_REACH < plane->width ? row[x + GAIN_REACH] : 0;
            sum -= x > GAIN_REACH ? row[x - GAIN_REACH - 1] : 0;
            if (x >= 0)
                plane_row(out, x)[y] = (float)sum;
        }
    }
    plane_clear(plane);
    *plane = out;
}

static Point place_of(const Sketch *sketch, int32_t x, int32_t y)
{
    return (Point){sketch->origin.x + (x + 0.5) * sketch->cell,
                   sketch->origin.y + (y + 0.5) * sketch->cell};
}

/* Scales the upper colour of a panel with two, so that it is as bright as the lower one. */
static void level_colours(const Alignment *alignment)
{
    const Part *part = alignment->target->part;
    const Plane seen = alignment->seen, wanted = alignment->wanted;
    const double border = part->zone_rows + part->zone_gap / 2.0;
    double products[2] = {0}, powers[2] = {0};
    int32_t upper_cells = 0;
    for (int32_t i = 0; i < plane_size(seen) && part->zone_rows > 0; i++) {
        const bool upper = place_of(alignment->sketch, 0, i / seen.width).y < border;
        upper_cells += upper;
        products[upper] += isnan(seen.at[i]) ? 0 : seen.at[i] * wanted.at[i];
        powers[upper] += isnan(seen.at[i]) ? 0 : wanted.at[i] * wanted.at[i];
    }
    if (fmin(powers[0], powers[1]) < 1 || products[1] <= 0)
        return;
    const double ratio = products[0] / powers[0] / (products[1] / powers[1]);
    for (int32_t i = 0; i < upper_cells; i++)
        seen.at[i] *= (float)CLAMP(ratio, 1 / MAX_COLOUR_RATIO, MAX_COLOUR_RATIO);
}

/* A reflection beside the panel must not outweigh the rest of it. */
static void cap_light(const Alignment *alignment)
{
    const Plane seen = alignment->seen, wanted = alignment->wanted;
    float most = 0;
    for (int32_t i = 0; i < plane_size(wanted); i++)
        most = MAX(most, wanted.at[i]);
    g_auto(Plane) whites = plane_new(seen.width, seen.height);
    int32_t count = 0;
    for (int32_t i = 0; i < plane_size(seen); i++) {
        if (wanted.at[i] > most / 2 && !isnan(seen.at[i]))
            whites.at[count++] = seen.at[i] * most / wanted.at[i];
    }
    const float cap = count ? LIGHT_CAP * quantile(whites.at, count, 0.5) : INFINITY;
    for (int32_t i = 0; i < plane_size(seen); i++)
        seen.at[i] = seen.at[i] > cap ? cap : seen.at[i];
}

static void look(Alignment *alignment, const Pyramid *pyramid, const Grid *grid)
{
    /* The grid is nearly straight over this many cells. */
    const int32_t run = 4, level = pyramid_level(alignment->sketch->cell * grid_pitch_px(grid));
    const Plane seen = alignment->seen;
    for (int32_t y = 0; y < seen.height; y++) {
        const Point first = place_of(alignment->sketch, 0, y);
        Point from = grid_point(grid, first.x, first.y);
        for (int32_t x = 0; x < seen.width; x += run) {
            const Point to = grid_point(grid, place_of(alignment->sketch, x + run, y).x, first.y);
            for (int32_t k = 0; k < run && x + k < seen.width; k++)
                plane_row(seen, y)[x + k] =
                    pyramid_light(pyramid, level,
                                  (Point){from.x + (to.x - from.x) * k / run,
                                          from.y + (to.y - from.y) * k / run});
            from = to;
        }
    }
    level_colours(alignment);
    cap_light(alignment);
    soften(seen);
}

/* Returns the correlation, and sets the straight line that best turns `wanted` into `seen`. */
static double correlate(const Alignment *alignment, double *ground, double *gain)
{
    double n = 0, a = 0, b = 0, aa = 0, ab = 0, bb = 0;
    for (int32_t i = 0; i < plane_size(alignment->seen); i++) {
        const double seen = alignment->seen.at[i], wanted = alignment->wanted.at[i];
        if (isnan(seen))
            continue;
        n++;
        a += seen;
        b += wanted;
        aa += seen * seen;
        ab += seen * wanted;
        bb += wanted * wanted;
    }
    if (n < MIN_SHARE_IN_FRAME * plane_size(alignment->seen))
        return 0;
    const double covariance = ab - a * b / n, power = bb - b * b / n + 1e-6;
    *gain = covariance / power;
    *ground = (a - *gain * b) / n;
    return covariance / sqrt((aa - a * a / n + 1e-6) * power);
}

/* Scales `seen` to the range of `wanted`. Coarse cells have too few neighbours for a local gain. */
static void level_light(const Alignment *alignment, double ground, double gain)
{
    const Plane seen = alignment->seen, wanted = alignment->wanted;
    for (int32_t i = 0; i < plane_size(seen); i++)
        seen.at[i] = (float)((seen.at[i] - ground) / gain);
    if (alignment->sketch->cell > 2)
        return;
    g_auto(Plane) product = plane_new(seen.width, seen.height);
    g_auto(Plane) power = plane_new(seen.width, seen.height);
    for (int32_t i = 0; i < plane_size(seen); i++) {
        if (isnan(seen.at[i]))
            continue;
        product.at[i] = seen.at[i] * wanted.at[i];
        power.at[i] = wanted.at[i] * wanted.at[i];
    }
    for (int pass = 0; pass < 2; pass++) {
        sum_rows_and_transpose(&product);
        sum_rows_and_transpose(&power);
    }
    for (int32_t i = 0; i < plane_size(seen); i++) {
        /* The ones pull the gain to 1 where little is lit. */
        const float local = (product.at[i] + 1) / (power.at[i] + 1);
        seen.at[i] /= CLAMP(local, 1 / MAX_GAIN_RATIO, MAX_GAIN_RATIO);
    }
}

/* Returns each cell's weight, which the caller frees. A stain or a wrong part of the picture leaves
 * misses that no move removes, and must not drag the grid. */
static Plane weigh_cells(const Alignment *alignment)
{
    const Plane seen = alignment->seen, wanted = alignment->wanted;
    Plane weights = plane_new(seen.width, seen.height);
    const bool fine = alignment->sketch->cell <= 1;
    for (int32_t i = 0; i < plane_size(seen) && fine; i++) {
        const float miss = seen.at[i] - wanted.at[i];
        weights.at[i] = isnan(miss) ? 0 : miss * miss;
    }
    sum_rows_and_transpose(&weights);
    sum_rows_and_transpose(&weights);
    g_auto(Plane) at_edges = plane_new(seen.width, seen.height);
    int32_t count = 0;
    for (int32_t i = 0; i < plane_size(seen); i++) {
        if (wanted.at[i] > 0 && wanted.at[i] < 1)
            at_edges.at[count++] = weights.at[i];
    }
    const float usual = LEAST_MISSES + (count ? quantile(at_edges.at, count, 0.5) : 0);
    for (int32_t i = 0; i < plane_size(seen); i++) {
        const float oddness = weights.at[i] / (ODD_MISSES * usual);
        weights.at[i] = 1 / (1 + oddness * oddness);
    }
    return weights;
}

/* Fills `terms` with the change of one cell's light for each unknown. `slope` is the light's. */
static void fill_terms(const Alignment *alignment, Point place, Point slope, double *terms)
{
    const Part *part = alignment->target->part;
    const double u = (place.x - alignment->middle.x) / alignment->radius,
                 v = (place.y - alignment->middle.y) / alignment->radius;
    terms[MOVE_X] = slope.x;
    terms[MOVE_Y] = slope.y;
    terms[STRETCH_X] = slope.x * u;
    terms[SHEAR_X] = slope.x * v;
    terms[SHEAR_Y] = slope.y * u;
    terms[STRETCH_Y] = slope.y * v;
    terms[KEYSTONE_X] = -u * (slope.x * u + slope.y * v);
    terms[KEYSTONE_Y] = -v * (slope.x * u + slope.y * v);
    if (alignment->with_lens) {
        const double s = 2 * place.x / part->width - 1,
                     t = (2 * place.y - alignment->target->glass.height) / part->width;
        terms[BARREL] = (s * s + t * t) * (slope.x * s + slope.y * t);
        terms[BOW_X] = (s * s + t * t) * slope.x;
        terms[BOW_Y] = (s * s + t * t) * slope.y;
    }
    if (part->zone_rows > 0 && alignment->sketch->cell <= 2 &&
        place.y < part->zone_rows + part->zone_gap / 2.0)
        terms[ZONE_STEP] = slope.y;
    terms[SWELLING] = sqrt(slope.x * slope.x + slope.y * slope.y);
}

/* Distortion grows with the cube of the distance from the frame's middle, so a panel that is small
 * in the frame is hardly bent. */
static double lens_spread(const Photo *photo, const Grid *grid)
{
    const Point middle = grid_point(grid, grid->width / 2.0, grid->height / 2.0);
    const double half_px = grid_pitch_px(grid) * grid->width / 2,
                 aside_px = hypot(middle.x - photo->width / 2.0, middle.y - photo->height / 2.0),
                 corner_px = hypot(photo->width, photo->height) / 2;
    return EDGE_ERROR + LENS_DISTORTION * grid->width / 2 * half_px * fmax(half_px, aside_px) /
                            (corner_px * corner_px);
}

/* A move that grows down the box shifts a low box very little, and is held back that much less. */
static double damping_of(const Alignment *alignment, int32_t unknown)
{
    if (alignment->sketch->cell > 1)
        return COARSE_DAMPING;
    const double v = alignment->target->lit.height / (2 * alignment->radius);
    const bool grows_down = unknown == SHEAR_X || unknown == STRETCH_Y || unknown == KEYSTONE_Y;
    return grows_down ? DAMPING * v * v : DAMPING;
}

/* Finds by how much the picture in the photograph lies beside the grid. */
static void solve_step(const Alignment *alignment, const Grid *grid, double step[UNKNOWNS])
{
    double normal[UNKNOWNS][UNKNOWNS] = {0}, right[UNKNOWNS] = {0};
    const Plane wanted = alignment->wanted;
    g_auto(Plane) weights = weigh_cells(alignment);
    const double span = 2 * alignment->sketch->cell;
    for (int32_t y = 0; y < wanted.height; y++) {
        for (int32_t x = 0; x < wanted.width; x++) {
            const float seen = plane_row(alignment->seen, y)[x];
            if (isnan(seen))
                continue;
            const Point slope = {(value_at(wanted, x - 1, y) - value_at(wanted, x + 1, y)) / span,
                                 (value_at(wanted, x, y - 1) - value_at(wanted, x, y + 1)) / span};
            const bool flat = slope.x == 0 && slope.y == 0;
            double terms[UNKNOWNS] = {[GROUND] = 1, [GAIN] = value_at(wanted, x, y)};
            if (!flat)
                fill_terms(alignment, place_of(alignment->sketch, x, y), slope, terms);
            /* A glint must not pull harder than a lit pixel does. */
            const double miss = CLAMP(seen - terms[GAIN], -1, 1);
            for (int32_t i = flat ? GROUND : 0; i < UNKNOWNS; i++) {
                const double weighted = terms[i] * plane_row(weights, y)[x];
                right[i] += weighted * miss;
                for (int32_t j = flat ? GROUND : 0; j <= i; j++)
                    normal[i][j] += weighted * terms[j];
            }
        }
    }
    const double weight = normal[MOVE_X][MOVE_X] + normal[MOVE_Y][MOVE_Y] + 1e-3;
    for (int32_t i = 0; i < UNKNOWNS; i++) {
        const double damping = weight * damping_of(alignment, i);
        normal[i][i] += damping;
        right[i] -= i <= KEYSTONE_Y ? damping * alignment->moved[i] : 0;
    }
    normal[SWELLING][SWELLING] += weight * SWELLING_DAMPING;
    const double bent[] = {grid->bend[0][BEND_SSS], grid->bend[0][BEND_SS], grid->bend[1][BEND_SS]};
    const double belief = weight * pow(EDGE_ERROR / alignment->lens_spread, 2);
    for (int32_t i = BARREL; i <= BOW_Y && alignment->with_lens; i++) {
        normal[i][i] += belief;
        right[i] -= belief * bent[i - BARREL];
    }
    /* The damping keeps the matrix positive definite, so the decomposition cannot fail. */
    gsl_matrix_view matrix = gsl_matrix_view_array(&normal[0][0], UNKNOWNS, UNKNOWNS);
    gsl_vector_view known = gsl_vector_view_array(right, UNKNOWNS);
    gsl_vector_view solution = gsl_vector_view_array(step, UNKNOWNS);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    gsl_linalg_cholesky_solve(&matrix.matrix, &known.vector, &solution.vector);
}

/* Returns about how far a step moves the corners of the lit box, in cells. */
static double step_cells(const Alignment *alignment, const double step[UNKNOWNS])
{
    const double u = alignment->target->lit.width / (2 * alignment->radius),
                 v = alignment->target->lit.height / (2 * alignment->radius);
    const double keystone = fabs(step[KEYSTONE_X]) * u + fabs(step[KEYSTONE_Y]) * v;
    const double across = fabs(step[MOVE_X]) + (fabs(step[STRETCH_X]) + keystone) * u +
                          fabs(step[SHEAR_X]) * v,
                 down = fabs(step[MOVE_Y]) + (fabs(step[STRETCH_Y]) + keystone) * v +
                        fabs(step[SHEAR_Y]) * u + fabs(step[ZONE_STEP]);
    const double lens = fabs(step[BARREL]) + fmax(fabs(step[BOW_X]), fabs(step[BOW_Y]));
    return (fmax(across, down) + lens) / alignment->sketch->cell;
}

static void take_step(const Alignment *alignment, const double step[UNKNOWNS], Grid *grid)
{
    const double radius = alignment->radius;
    Grid flat = {.width = grid->width, .height = grid->height};
    memcpy(flat.perspective, grid->perspective, sizeof flat.perspective);
    Point corners[4];
    for (int k = 0; k < 4; k++) {
        const Plane glass = alignment->target->glass;
        const double u = ((k == 1 || k == 2 ? glass.width : 0) - alignment->middle.x) / radius,
                     v = ((k < 2 ? 0 : glass.height) - alignment->middle.y) / radius;
        const double depth = 1 + (step[KEYSTONE_X] * u + step[KEYSTONE_Y] * v) / radius;
        const double x = radius * u + step[MOVE_X] + step[STRETCH_X] * u + step[SHEAR_X] * v,
                     y = radius * v + step[MOVE_Y] + step[SHEAR_Y] * u + step[STRETCH_Y] * v;
        corners[k] =
            grid_point(&flat, alignment->middle.x + x / depth, alignment->middle.y + y / depth);
    }
    const Grid moved = grid_from_corners(alignment->target->part, corners);
    memcpy(grid->perspective, moved.perspective, sizeof grid->perspective);
    double *across = grid->bend[0], *down = grid->bend[1];
    across[BEND_SSS] = across[BEND_STT] = down[BEND_SST] = down[BEND_TTT] += step[BARREL];
    across[BEND_SS] = across[BEND_TT] += step[BOW_X];
    down[BEND_SS] = down[BEND_TT] += step[BOW_Y];
    down[BEND_ZONE] += step[ZONE_STEP];
}

static bool is_believable(const Target *target, const Grid *grid)
{
    const BoxScale scale = target_scale(target, grid);
    return scale.least_px >= MIN_PITCH_PX && scale.foreshortening >= MIN_FORESHORTENING;
}

double align_grid(const Pyramid *pyramid, const Target *target, const Sketch *sketch, int32_t steps,
                  Grid *grid)
{
    const GlassBox lit = target->lit;
    g_auto(Plane) wanted = plane_copy(sketch->light);
    g_auto(Plane) seen = plane_new(wanted.width, wanted.height);
    soften(wanted);
    Alignment alignment = {.target = target,
                           .sketch = sketch,
                           .wanted = wanted,
                           .seen = seen,
                           .middle = {lit.left + lit.width / 2.0, lit.top + lit.height / 2.0},
                           .radius = MAX(lit.width, lit.height) / 2.0,
                           .with_lens = sketch->cell <= 1 &&
                                        lit.width >= MIN_SPAN_FOR_LENS * target->glass.width &&
                                        lit.height >= MIN_SPAN_FOR_LENS * target->glass.height};
    while (is_believable(target, grid)) {
        double ground = 0, gain = 0, step[UNKNOWNS];
        look(&alignment, pyramid, grid);
        if (correlate(&alignment, &ground, &gain) <= 0)
            return 0;
        level_light(&alignment, ground, gain);
        const double correlation = fmax(0, correlate(&alignment, &ground, &gain));
        if (steps-- <= 0)
            return correlation;
        alignment.lens_spread = lens_spread(pyramid->photo, grid);
        solve_step(&alignment, grid, step);
        const double cells = step_cells(&alignment, step);
        if (cells < LAST_STEP_CELLS)
            return correlation;
        for (int32_t i = 0; i < UNKNOWNS; i++) {
            step[i] *= fmin(1, MAX_STEP_CELLS / cells);
            alignment.moved[i] += step[i];
        }
        take_step(&alignment, step, grid);
    }
    return 0;
}
