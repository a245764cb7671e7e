#include "patterns/compare/reading.h"

#include <math.h>

/* Public photographs show a row with a share s of its pixels lit at 1 / (1 + k s), with k up to
 * 0.8. A camera's tone curve can steepen that. So k is tried in tenths up to this. */
#define MAX_LOADING_TENTHS 11

/* The other figures are our own choices. */
#define MAX_SPILL 0.33
#define MAX_HALO 0.6
/* A pixel keeps at least this share of its light, however blurred the photograph is. */
#define MIN_KEPT 0.2F
/* The ground and the gain are medians within these many pitches, of at least MIN_NEAR pixels. */
#define GROUND_REACH 4
#define GAIN_REACH 2
#define MAX_REACH 6
#define MIN_NEAR 7
/* A band does not take more light than this leaves, so a darker area is not its own measure. */
#define MIN_GAIN 0.45F
/* Sharpening and tone curves bend the blur. That is corrected for each kind of neighbourhood, by at
 * most this much. A kind must occur in MIN_LINES rows and columns, or a bad line would correct
 * itself. */
#define MAX_CORRECTION 0.2F
#define MIN_LINES 5
#define NEIGHBOURHOODS (2 * 16 * 3)
/* A neighbour's light is measured if the number of lit neighbours has this variance. The scatter's
 * is 1. */
#define MIN_NEIGHBOUR_VARIANCE 0.8
/* A normal distribution's deviation is this many times its median distance from the middle. */
#define SIGMAS_PER_MEDIAN 1.4826F

/* The camera shows `ground + white * (sent + the sum of each weight times its term)`. */
enum {
    TERM_GROUND,
    TERM_SENT,
    TERM_ACROSS,
    TERM_DOWN,
    TERM_HALO,
    /* Real glass can have a ghost of each row on one side, and the grid can be slightly off. */
    TERM_SIDEWAYS,
    TERM_UPWARDS,
    TERMS
};

typedef struct {
    float ground, white, across, down, halo, sideways, upwards;
} Optics;

float median_around(Plane plane, int32_t at, int32_t reach, int32_t least)
{
    float values[(2 * MAX_REACH + 1) * (2 * MAX_REACH + 1)];
    const int32_t row = at / plane.width, col = at % plane.width;
    int32_t count = 0;
    for (int32_t y = MAX(0, row - reach); y <= MIN(plane.height - 1, row + reach); y++) {
        for (int32_t x = MAX(0, col - reach); x <= MIN(plane.width - 1, col + reach); x++) {
            if (!isnan(plane_row(plane, y)[x]))
                values[count++] = plane_row(plane, y)[x];
        }
    }
    return count >= least ? quantile(values, count, 0.5) : NAN;
}

static void fill_terms(const Target *target, int32_t x, int32_t y, double terms[TERMS])
{
    const double sent = target_at(target, x, y);
    double around = 0;
    for (int32_t k = 0; k < 25; k++)
        around += target_at(target, x + k % 5 - 2, y + k / 5 - 2);
    terms[TERM_GROUND] = 1;
    terms[TERM_SENT] = sent;
    terms[TERM_ACROSS] = target_at(target, x - 1, y) + target_at(target, x + 1, y) - 2 * sent;
    terms[TERM_DOWN] = target_at(target, x, y - 1) + target_at(target, x, y + 1) - 2 * sent;
    terms[TERM_HALO] = around / 25 - sent;
    terms[TERM_SIDEWAYS] = target_at(target, x + 1, y) - target_at(target, x - 1, y);
    terms[TERM_UPWARDS] = target_at(target, x, y + 1) - target_at(target, x, y - 1);
}

static Optics fit_optics(const Samples *samples, const Target *target)
{
    Fit fit = fit_start(TERMS, (const double[]){1e3, 1e3, 10, 10, 1, 1, 1});
    const GlassBox lit = target->lit;
    for (int32_t y = lit.top - SAMPLES_RIM; y < lit.top + lit.height + SAMPLES_RIM; y++) {
        for (int32_t x = lit.left - SAMPLES_RIM; x < lit.left + lit.width + SAMPLES_RIM; x++) {
            double terms[TERMS];
            fill_terms(target, x, y, terms);
            fit_add(&fit, terms, plane_row(samples->light, y + SAMPLES_RIM)[x + SAMPLES_RIM]);
        }
    }
    double found[TERMS];
    fit_solve(fit, found);
    const double white = fmax(found[TERM_SENT], 0.1);
    return (Optics){(float)found[TERM_GROUND],
                    (float)white,
                    (float)CLAMP(found[TERM_ACROSS] / white, -MAX_SPILL, MAX_SPILL),
                    (float)CLAMP(found[TERM_DOWN] / white, -MAX_SPILL, MAX_SPILL),
                    (float)CLAMP(found[TERM_HALO] / white, -MAX_HALO, MAX_HALO),
                    (float)CLAMP(found[TERM_SIDEWAYS] / white, -MAX_SPILL, MAX_SPILL),
                    (float)CLAMP(found[TERM_UPWARDS] / white, -MAX_SPILL, MAX_SPILL)};
}

/* Sets the pixel's surround, and returns its kind of neighbourhood. */
static uint8_t classify(const Target *target, int32_t x, int32_t y, uint8_t *surround)
{
    int32_t lit[9], count = 0;
    for (int32_t k = 0; k < 9; k++)
        count += lit[k] = target_at(target, x + k % 3 - 1, y + k / 3 - 1) > TARGET_LIT;
    if (lit[4])
        *surround = count == 9 ? SURROUND_LIT : SURROUND_LIT_EDGE;
    else
        *surround = count == 0 ? SURROUND_DARK : SURROUND_UNLIT_EDGE;
    const int32_t corners = (lit[0] + lit[2] + lit[6] + lit[8] + 1) / 2;
    return (uint8_t)((lit[4] * 16 + lit[1] * 8 + lit[3] * 4 + lit[5] * 2 + lit[7]) * 3 + corners);
}

static void measure_ground(PanelReading *reading, Plane blurred, float elsewhere)
{
    g_auto(Plane) rest = plane_copy(blurred);
    for (int32_t i = 0; i < plane_size(rest); i++)
        rest.at[i] = reading_is_lit(reading, i) ? NAN : reading->light.at[i] - blurred.at[i];
    for (int32_t i = 0; i < plane_size(rest); i++) {
        const float near = median_around(rest, i, GROUND_REACH, 3 * MIN_NEAR);
        reading->ground.at[i] = isnan(near) ? elsewhere : near;
    }
}

static void measure_gain(PanelReading *reading, Plane predicted)
{
    for (int32_t i = 0; i < plane_size(predicted); i++) {
        const float light = reading->light.at[i] - reading->ground.at[i];
        reading->gain.at[i] =
            reading_is_lit(reading, i) ? light / fmaxf(predicted.at[i], TARGET_LIT / 2) : NAN;
    }
}

/* Scales the prediction by the row loading that leaves the most even gain, and so that the median
 * gain is 1. */
static void fit_loading(PanelReading *reading, Plane predicted)
{
    const int32_t width = predicted.width;
    float loads[PART_MAX_HEIGHT] = {0}, least = INFINITY, loading = 0, scale = 1;
    for (int32_t i = 0; i < plane_size(predicted); i++)
        loads[i / width] += reading->sent.at[i] / (float)width;
    measure_gain(reading, predicted);
    g_auto(Plane) values = plane_copy(predicted);
    for (int32_t tenths = 0; tenths <= MAX_LOADING_TENTHS; tenths++) {
        const float k = (float)tenths / 10;
        int32_t count = 0;
        for (int32_t i = 0; i < plane_size(predicted); i++) {
            if (reading_is_lit(reading, i))
                values.at[count++] = reading->gain.at[i] * (1 + k * loads[i / width]);
        }
        const float median = fmaxf(quantile(values.at, count, 0.5), 0.1F);
        float spread = 0;
        for (int32_t i = 0; i < count; i++)
            spread += fabsf(values.at[i] / median - 1);
        if (spread < least) {
            least = spread;
            loading = k;
            scale = median;
        }
    }
    for (int32_t i = 0; i < plane_size(predicted); i++)
        predicted.at[i] *= scale / (1 + loading * loads[i / width]);
}

/* Fills `miss` with the light that each pixel has beyond the prediction, at the gain near it. */
static void measure_miss(PanelReading *reading, Plane predicted, Plane miss)
{
    measure_gain(reading, predicted);
    for (int32_t i = 0; i < plane_size(predicted); i++) {
        float near = NAN;
        if (reading->surround[i] != SURROUND_DARK) {
            near = median_around(reading->gain, i, GAIN_REACH, MIN_NEAR);
            if (isnan(near))
                near = median_around(reading->gain, i, MAX_REACH, MIN_NEAR);
        }
        near = isnan(near) ? 1 : fmaxf(near, MIN_GAIN);
        miss.at[i] = (reading->light.at[i] - reading->ground.at[i]) / near - predicted.at[i];
    }
}

static void correct_neighbourhoods(const uint8_t *kinds, Plane miss, Plane predicted)
{
    g_auto(Plane) values = plane_copy(miss);
    for (int32_t kind = 0; kind < NEIGHBOURHOODS; kind++) {
        uint64_t rows = 0, columns = 0;
        int32_t count = 0;
        for (int32_t i = 0; i < plane_size(miss); i++) {
            if (kinds[i] != kind)
                continue;
            values.at[count++] = miss.at[i];
            rows |= UINT64_C(1) << i / miss.width % 64;
            columns |= UINT64_C(1) << i % miss.width % 64;
        }
        if (__builtin_popcountll(rows) < MIN_LINES || __builtin_popcountll(columns) < MIN_LINES)
            continue;
        const float median = quantile(values.at, count, 0.5);
        for (int32_t i = 0; i < plane_size(miss); i++)
            predicted.at[i] +=
                kinds[i] == kind ? CLAMP(median, -MAX_CORRECTION, MAX_CORRECTION) : 0;
    }
}

static void measure_noise(PanelReading *reading)
{
    g_auto(Plane) values = plane_copy(reading->own);
    for (int32_t surround = 0; surround < SURROUNDS; surround++) {
        int32_t count = 0;
        for (int32_t i = 0; i < plane_size(values); i++) {
            if (reading->surround[i] == surround)
                values.at[count++] = fabsf(reading->own.at[i] - reading->sent.at[i]);
        }
        /* A rare surround takes the noise of the one before it. */
        if (count >= 3 * MIN_NEAR)
            reading->noise[surround] = SIGMAS_PER_MEDIAN * quantile(values.at, count, 0.5);
        else
            reading->noise[surround] = surround > 0 ? reading->noise[surround - 1] : 0;
    }
}

void reading_make(PanelReading *reading, const Samples *samples, const Target *target, Plane sent)
{
    const Part *part = target->part;
    const Optics optics = fit_optics(samples, target);
    *reading = (PanelReading){.part = part,
                              .sent = sent,
                              .light = plane_copy(sent),
                              .tint = plane_copy(sent),
                              .ground = plane_copy(sent),
                              .gain = plane_copy(sent),
                              .own = plane_copy(sent),
                              .spill_across = optics.across + optics.halo / 5,
                              .spill_down = optics.down + optics.halo / 5};
    g_auto(Plane) predicted = plane_copy(sent);
    g_auto(Plane) miss = plane_copy(sent);
    uint8_t kinds[PART_MAX_WIDTH * PART_MAX_HEIGHT] = {0};
    for (int32_t i = 0; i < plane_size(sent); i++) {
        const int32_t x = i % sent.width, row = i / sent.width,
                      y = row + (row >= part->zone_rows ? part->zone_gap : 0);
        const int32_t sample = (y + SAMPLES_RIM) * samples->light.width + x + SAMPLES_RIM;
        double terms[TERMS];
        fill_terms(target, x, y, terms);
        predicted.at[i] =
            (float)(terms[TERM_SENT] + optics.across * terms[TERM_ACROSS] +
                    optics.down * terms[TERM_DOWN] + optics.halo * terms[TERM_HALO] +
                    optics.sideways * terms[TERM_SIDEWAYS] + optics.upwards * terms[TERM_UPWARDS]);
        reading->light.at[i] = samples->light.at[sample] / optics.white;
        reading->tint.at[i] = samples->tint.at[sample];
        kinds[i] = classify(target, x, y, &reading->surround[i]);
    }
    measure_ground(reading, predicted, optics.ground / optics.white);
    fit_loading(reading, predicted);
    measure_miss(reading, predicted, miss);
    correct_neighbourhoods(kinds, miss, predicted);
    measure_miss(reading, predicted, miss);
    const float kept =
        (1 - 2 * fmaxf(0, reading->spill_across)) * (1 - 2 * fmaxf(0, reading->spill_down));
    for (int32_t i = 0; i < plane_size(sent); i++)
        reading->own.at[i] = sent.at[i] + miss.at[i] / fmaxf(kept, MIN_KEPT);
    measure_noise(reading);
}

float reading_neighbour_gain(const PanelReading *reading, bool lit)
{
    const Plane sent = reading->sent;
    double n = 0, a = 0, b = 0, aa = 0, ab = 0;
    for (int32_t i = sent.width; i < plane_size(sent) - sent.width; i++) {
        const int32_t col = i % sent.width;
        if (col == 0 || col == sent.width - 1 || sent.at[i] != (lit ? 1 : 0))
            continue;
        const double around =
            sent.at[i - 1] + sent.at[i + 1] + sent.at[i - sent.width] + sent.at[i + sent.width];
        n++;
        a += around;
        b += reading->light.at[i];
        aa += around * around;
        ab += around * reading->light.at[i];
    }
    if (n == 0 || aa - a * a / n < MIN_NEIGHBOUR_VARIANCE * n)
        return NAN;
    return (float)((ab - a * b / n) / (aa - a * a / n));
}

void reading_clear(PanelReading *reading)
{
    plane_clear(&reading->light);
    plane_clear(&reading->tint);
    plane_clear(&reading->ground);
    plane_clear(&reading->gain);
    plane_clear(&reading->own);
}
