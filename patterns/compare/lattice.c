#include "patterns/compare/lattice.h"

#include "patterns/compare/pyramid.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

enum {
    SAMPLES_PER_PITCH = 8, /* Fewer can step over the gaps of a sharp photograph. */
    STRIP_LINES = 8,       /* This many lines are added up before their ripple is measured. */
    MAX_STRIPS = PART_MAX_WIDTH / STRIP_LINES,
    REACH = 7, /* Counts of lines that are up to this far from the expected one are tried. */
    COUNTS = 2 * REACH + 1,
    SAG_STEPS = 30, /* So many sags are tried to each side of none. */
    MIN_LINES = 14, /* A narrower box has too few gaps to tell. */
};

/* An outline fixes the ends of a box, and leaves its middle in doubt. So the middle may sag towards
 * one end, in steps of this many pitches. The figures here are our own choices. */
#define SAG_STEP 0.1
/* The ripple at the true count has this many times the median power of the counts. */
#define MIN_PROMINENCE 8
/* The box's own edges have power at every count. So this many pitches at each end are left out. */
#define END_PITCHES 1
/* Another count is suspected if it has this share of the expected count's power. */
#define MISCOUNT_POWER 0.6F

/* The strength and phase of the ripple in each pitch of each strip. */
typedef struct {
    int32_t strips, length;
    float complex at[MAX_STRIPS][PART_MAX_WIDTH];
} Ripple;

typedef struct {
    Lattice lattice;
    double sag; /* The middle of the pixels lies this many pitches beyond the middle of the box. */
} Direction;

/* The steps of the light are used, because a picture's own power falls with frequency and theirs
 * does not. */
static void add_line(const Pyramid *pyramid, const Grid *grid, Point first, Point way,
                     int32_t length, float complex *ripple)
{
    float complex turns[SAMPLES_PER_PITCH];
    for (int32_t k = 0; k < SAMPLES_PER_PITCH; k++)
        turns[k] = (float complex)cexp(-2 * G_PI * I * k / SAMPLES_PER_PITCH);
    Point from = grid_point(grid, first.x, first.y);
    float last = NAN;
    for (int32_t i = 0; i < length; i++) {
        const Point to = grid_point(grid, first.x + way.x * (i + 1), first.y + way.y * (i + 1));
        for (int32_t k = 0; k < SAMPLES_PER_PITCH; k++) {
            const double along = (k + 0.5) / SAMPLES_PER_PITCH;
            const float light = pyramid_light(
                pyramid, 0,
                (Point){from.x + (to.x - from.x) * along, from.y + (to.y - from.y) * along});
            if (!isnan(light - last))
                ripple[i] += (light - last) * turns[k];
            last = light;
        }
        from = to;
    }
}

static float power_of(const Ripple *ripple, int32_t extra_lines, double sag)
{
    float cosines[PART_MAX_WIDTH], sines[PART_MAX_WIDTH], power = 0;
    for (int32_t i = END_PITCHES; i < ripple->length - END_PITCHES; i++) {
        const double along = (i + 0.5) / ripple->length;
        const float phase =
            (float)(2 * G_PI * (4 * along * (1 - along) * sag - along * extra_lines));
        cosines[i] = cosf(phase);
        sines[i] = sinf(phase);
    }
    for (int32_t strip = 0; strip < ripple->strips; strip++) {
        float real = 0, imaginary = 0;
        for (int32_t i = END_PITCHES; i < ripple->length - END_PITCHES; i++) {
            const float complex z = ripple->at[strip][i];
            real += crealf(z) * cosines[i] - cimagf(z) * sines[i];
            imaginary += crealf(z) * sines[i] + cimagf(z) * cosines[i];
        }
        power += real * real + imaginary * imaginary;
    }
    return power;
}

static double find_sag(const Ripple *ripple)
{
    double sag = 0;
    float most = 0;
    for (int32_t step = -SAG_STEPS; step <= SAG_STEPS; step++) {
        for (int32_t extra = -REACH; extra <= REACH; extra++) {
            const float power = power_of(ripple, extra, step * SAG_STEP);
            sag = power > most ? step * SAG_STEP : sag;
            most = MAX(most, power);
        }
    }
    return sag;
}

static Direction measure_one_way(const Photo *photo, const Grid *grid, GlassBox box, bool across,
                                 bool may_sag)
{
    const int32_t length = across ? box.width : box.height, lines = across ? box.height : box.width;
    if (length < MIN_LINES || MAX(length, lines) > PART_MAX_WIDTH)
        return (Direction){0};
    const Pyramid full_size = {.photo = photo};
    g_autofree Ripple *ripple = g_new0(Ripple, 1);
    ripple->strips = (lines + STRIP_LINES - 1) / STRIP_LINES;
    ripple->length = length;
    for (int32_t line = 0; line < lines; line++) {
        const Point first = {box.left + (across ? 0 : line + 0.5),
                             box.top + (across ? line + 0.5 : 0)};
        add_line(&full_size, grid, first, (Point){across, !across}, length,
                 ripple->at[line / STRIP_LINES]);
    }
    const double sag = may_sag ? find_sag(ripple) : 0;
    float powers[COUNTS];
    int32_t rival = 0;
    for (int32_t k = 0; k < COUNTS; k++) {
        powers[k] = power_of(ripple, k - REACH, sag);
        rival = k != REACH && powers[k] > powers[rival] ? k : rival;
    }
    const float other = powers[rival], expected = powers[REACH];
    if (!(MAX(other, expected) > MIN_PROMINENCE * quantile(powers, COUNTS, 0.5)))
        return (Direction){0};
    return (Direction){{true, other > MISCOUNT_POWER * expected ? abs(rival - REACH) : 0}, sag};
}

/* Adds a parabola that is `sag` at `middle` and 0 at `half` to each side, to three terms of a bend.
 */
static void add_sag(double sag, double middle, double half, double *constant, double *linear,
                    double *square)
{
    *constant += sag * (1 - middle * middle / (half * half));
    *linear += sag * 2 * middle / (half * half);
    *square -= sag / (half * half);
}

Lattice lattice_measure(const Photo *photo, Grid *grid, GlassBox box, bool by_outline)
{
    const Direction across = measure_one_way(photo, grid, box, true, by_outline),
                    down = measure_one_way(photo, grid, box, false, by_outline);
    /* A bend's terms count from the middle of the glass, in halves of its width. */
    const double unit = grid->width / 2.0, tall = grid->height + grid->zone_gap;
    double *x = grid->bend[0], *y = grid->bend[1];
    add_sag(across.sag, (box.left + box.width / 2.0) / unit - 1, box.width / 2.0 / unit, &x[BEND_1],
            &x[BEND_S], &x[BEND_SS]);
    add_sag(down.sag, (box.top + (box.height - tall) / 2) / unit, box.height / 2.0 / unit,
            &y[BEND_1], &y[BEND_T], &y[BEND_TT]);
    return (Lattice){across.lattice.visible && down.lattice.visible,
                     MAX(across.lattice.miscount, down.lattice.miscount)};
}
