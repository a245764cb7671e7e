#include "fixture-fw/sim/module/specimen.h"

#include "fixture-fw/sim/module/faults.h"

#include <math.h>
#include <string.h>

/* Healthy modules differ from the typical figure by up to this share. */
#define MODULE_SPREAD 0.03
/* The controllers' datasheets allow each segment to be half of this from the mean. */
#define SEGMENT_SPREAD 0.04
/* The difference of two random numbers, times this, has a standard deviation of 1.5 %. */
#define PIXEL_SPREAD 0.037
/* One pixel in so many is weak, but not so weak that it is a defect. */
#define WEAK_PIXEL_ODDS 1000
#define WEAK_PIXEL_GLOW 0.9F
/* Photographs of modules show these. A row's light falls as 1 / (1 + k * its lit share), where k is
 * 0 to 0.2 on panels of up to 128 columns, and 0.6 to 0.8 on one of 256. */
#define NARROW_PANEL_COLS 128
#define WIDE_PANEL_MIN_K 0.6
#define K_RANGE 0.2
#define ROW_SPREAD 0.03 /* This gives the rows a standard deviation of 0.9 %. */
#define MAX_ODD_EVEN 0.006
/* The photographs do not give these two, so they are a third of what the envelope allows. */
#define MAX_ROW_FALL 0.04
#define MAX_CROSSTALK 0.01
/* This life is assumed for a part that has no rating. */
#define DEFAULT_LIFE_H 10000

/* Where a part gives no figure, a module has that of a bare chip or of a white panel. */
static const double fallback[MEASURES] = {
    [MEASURE_IDD] = 210e-6,     [MEASURE_ICC] = 1e-6,       [MEASURE_IBAT] = 1e-6,
    [MEASURE_IDD_SLEEP] = 1e-6, [MEASURE_ICC_SLEEP] = 1e-6, [MEASURE_IBAT_SLEEP] = 1e-6,
    [MEASURE_VCC_PUMP] = 7.25,  [MEASURE_LUMINANCE] = 150,  [MEASURE_CIE_X] = 0.29,
    [MEASURE_CIE_Y] = 0.31,
};

/* Returns a healthy module's value, which lies well within the limits. `deviation` runs from -1 to
 * 1. */
static double typical(const PartMode *mode, Measure measure, double deviation)
{
    const Figures *limit = &mode->limits[measure];
    const double spread = 1 + MODULE_SPREAD * deviation;
    if (!mode->measured[measure])
        return fallback[measure] * spread;
    if (limit->max > limit->min)
        return limit->min + (limit->max - limit->min) * (0.5 + 0.1 * deviation);
    if (!isnan(limit->typ))
        return limit->typ * spread;
    if (!isnan(limit->max))
        return limit->max / 3 * spread;
    return (isnan(limit->min) ? fallback[measure] : 1.25 * limit->min) * spread;
}

static const PartMode *mode_with(const Part *part, Measure measure)
{
    return &part->modes[part->modes[MODE_EXTERNAL].measured[measure] ? MODE_EXTERNAL : MODE_PUMP];
}

void specimen_nominal_colour(const Part *part, double xy[2])
{
    xy[0] = typical(mode_with(part, MEASURE_CIE_X), MEASURE_CIE_X, 0);
    xy[1] = typical(mode_with(part, MEASURE_CIE_Y), MEASURE_CIE_Y, 0);
}

static void draw_glass(Specimen *specimen, GRand *generator)
{
    const Part *part = specimen->part;
    float mean = 0;
    for (int32_t col = 0; col < part->width; col++) {
        specimen->col_deviations[col] = (float)g_rand_double_range(generator, -0.5, 0.5);
        mean += specimen->col_deviations[col] / (float)part->width;
    }
    for (int32_t col = 0; col < part->width; col++) {
        specimen->col_deviations[col] -= mean;
        for (int32_t row = 0; row < part->height; row++) {
            const double spread =
                PIXEL_SPREAD * (g_rand_double(generator) - g_rand_double(generator));
            const bool weak = g_rand_int_range(generator, 0, WEAK_PIXEL_ODDS) == 0;
            specimen->pixels[row][col] =
                (Pixel){.glow = weak ? WEAK_PIXEL_GLOW : (float)(1 + spread), .blue = 1};
        }
    }
}

static void draw_lines(Specimen *specimen, GRand *generator)
{
    const int32_t height = specimen->part->height;
    float mean = 0;
    for (int32_t row = 0; row < height; row++) {
        specimen->row_deviations[row] = (float)g_rand_double_range(generator, -0.5, 0.5);
        mean += specimen->row_deviations[row] / (float)height;
    }
    for (int32_t row = 0; row < height; row++)
        specimen->row_deviations[row] -= mean;
    specimen->col_spread = SEGMENT_SPREAD;
    specimen->row_spread = ROW_SPREAD;
    specimen->odd_even = g_rand_double_range(generator, -MAX_ODD_EVEN, MAX_ODD_EVEN);
    const double k = (specimen->part->width > NARROW_PANEL_COLS ? WIDE_PANEL_MIN_K : 0) +
                     g_rand_double_range(generator, 0, K_RANGE);
    specimen->row_loading = k / (1 + k);
    specimen->row_fall = g_rand_double_range(generator, -MAX_ROW_FALL, MAX_ROW_FALL);
    specimen->crosstalk = g_rand_double_range(generator, 0, MAX_CROSSTALK);
    specimen->contrast = INFINITY;
}

bool specimen_make(Specimen *specimen, const Part *part, const char *const *faults,
                   GRand *generator, GError **error)
{
    memset(specimen, 0, sizeof *specimen);
    specimen->part = part;
    double *truth = specimen->truth;
    for (int measure = 0; measure < MEASURES; measure++) {
        if (!measure_is_supply(measure) && !measure_is_of_glass(measure))
            truth[measure] =
                typical(mode_with(part, measure), measure, g_rand_double_range(generator, -1, 1));
    }
    specimen->pump_luminance =
        typical(&part->modes[MODE_PUMP], MEASURE_LUMINANCE, g_rand_double_range(generator, -1, 1));
    draw_glass(specimen, generator);
    specimen->retained_luminance = specimen->shunt_gain[0] = specimen->shunt_gain[1] = 1;
    /* A healthy module outlives its rating by about a half. */
    specimen->half_life_h = (part->life_count ? part->lives[0].hours : DEFAULT_LIFE_H) *
                            g_rand_double_range(generator, 1.3, 1.7);
    /* No datasheet gives the diode's resistance, so it is drawn from 10 to 100 ohm. */
    specimen->diode_ohms = pow(10, g_rand_double_range(generator, 1, 2));
    specimen->sense_gain = 1;
    draw_lines(specimen, generator);
    for (size_t i = 0; faults[i]; i++) {
        if (!faults_inject(specimen, faults[i], error))
            return false;
    }
    /* Where the part limits the power, that decides the panel's current. */
    if (truth[MEASURE_POWER] > 0)
        truth[MEASURE_ICC] = (truth[MEASURE_POWER] - truth[MEASURE_IDD] * part->vdd.set) /
                             part->modes[MODE_EXTERNAL].supply.set;
    return true;
}
