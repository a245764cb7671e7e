#include "patterns/image/bracket.h"

#include "patterns/image/develop.h"
#include "patterns/image/fit.h"
#include "patterns/image/plane.h"

#include <math.h>

/* The thresholds here were tuned on simulated photographs, by tests/benchmarks/response_sweep.c. */

/* About this many camera pixels of each photograph are kept. */
#define MAX_SAMPLES 250000
/* The samples of two shots are averaged in this many bins. A bin gives an equation if it has enough
 * samples, and at most one in CLIPPED_PARTS of them is clipped. */
#define BINS 48
#define MIN_BIN_SAMPLES 12
#define CLIPPED_PARTS 10
/* The fit needs more equations than it has segments. */
#define MIN_EQUATIONS 12
/* Two shots are compared if their exposures have a ratio between these. Closer ones differ little
 * more than the scan bands do, and farther ones share too few codes. */
#define MIN_RATIO 1.5
#define MAX_RATIO 4.5

/* These are shares of the range from black to white. */
#define MIN_SHARE 0.06          /* Darker codes are not used. */
#define FULL_WEIGHT_SHARE 0.25  /* Darker codes count for less. */
#define MAX_SHARE 0.97          /* Brighter codes are not used. */
#define CLIPPED_SHARE 0.99      /* Brighter codes are clipped. */
#define MIN_BRIGHTEST_SHARE 0.2 /* The longest exposure must reach this. */
#define CLIPPED_RISE 0.012      /* If the last two exposures differ less, both are clipped. */
#define UNCLIPPED_RISE 0.04     /* If they differ more, neither is. */

/* The exposure has an effect if the shortest gives less than this share of the longest one's
 * codes. */
#define MAX_SHORTEST_SHARE 0.75
/* Black is this quantile of the shortest exposure. */
#define BLACK_QUANTILE 0.1
/* JPEG scatters clipped codes. White is this low quantile of them, so that most count as
 * clipped. */
#define WHITE_QUANTILE 0.2
/* The brightest spots are this share of the samples, and at least this many. */
#define BRIGHTEST_SHARE 0.001
#define BRIGHTEST_SAMPLES 100.0
/* response_parse() refuses a response whose black and white are closer than this. */
#define MIN_CODE_RANGE 64
/* Limited-range video runs from 16 to 235. Its black is measured within BLACK_SLACK of 17. */
#define LIMITED_BLACK 17
#define BLACK_SLACK 2
#define LIMITED_WHITE 235

/* This weight holds the exponents of neighbouring segments together. */
#define STIFFNESS 0.12
/* The largest root mean square error in the logarithm of light. Bands of 10 % cause up to 0.04. */
#define MAX_MISS 0.09
/* No camera's curve has an exponent outside these. */
#define MIN_EXPONENT 0.25
#define MAX_EXPONENT 12.0

/* The curve is a power law between each two of these shares of the range. */
#define SEGMENTS 10
static const double knots[SEGMENTS + 1] = {MIN_SHARE, 0.12, 0.2, 0.3,  0.42, 0.55,
                                           0.68,      0.8,  0.9, 0.96, 1};

/* Two shares of the range, and the logarithm of the ratio of their lights. */
typedef struct {
    double low, high, log_ratio;
} Equation;

static uint16_t peak_code(const Photo *photo, size_t pixel)
{
    uint16_t peak = 0;
    for (size_t i = pixel * photo->channels; i < (pixel + 1) * photo->channels; i++)
        peak = MAX(peak, photo->deep ? photo->deep[i] : photo->pixels[i]);
    return peak;
}

void bracket_add(Bracket *bracket, const Photo *photo, double exposure_s)
{
    const int32_t pixels = photo->width * photo->height, step = pixels / MAX_SAMPLES | 1;
    if (bracket->shot_count == 0) {
        bracket->width = photo->width;
        bracket->height = photo->height;
        bracket->sample_count = pixels / step;
    }
    if (bracket->shot_count == BRACKET_MAX_SHOTS || photo->width != bracket->width ||
        photo->height != bracket->height)
        return;
    uint16_t *codes = g_new(uint16_t, bracket->sample_count);
    for (int32_t i = 0; i < bracket->sample_count; i++)
        codes[i] = peak_code(photo, (size_t)i * step);
    bracket->shots[bracket->shot_count++] = (struct BracketShot){exposure_s, codes};
    const uint32_t top_code = develop_top_code(photo, 1);
    bracket->top_code = MAX(bracket->top_code, top_code);
}

void bracket_clear(Bracket *bracket)
{
    for (int32_t i = 0; i < bracket->shot_count; i++)
        g_free(bracket->shots[i].codes);
    *bracket = (Bracket){0};
}

/* Returns a quantile of one shot's codes, among the samples that reach `min_code` in the shot
 * `by`. */
static double code_quantile(const Bracket *bracket, int32_t shot, double share, int32_t by,
                            double min_code)
{
    g_auto(Plane) codes = plane_new(bracket->sample_count, 1);
    int32_t count = 0;
    for (int32_t i = 0; i < bracket->sample_count; i++) {
        if (bracket->shots[by].codes[i] >= min_code)
            codes.at[count++] = bracket->shots[shot].codes[i];
    }
    return count ? quantile(codes.at, count, share) : 0;
}

/* Returns a quantile of the codes of the picture's brightest spots in one shot. They are picked in
 * the first lit shot. */
static double brightest_code(const Bracket *bracket, int32_t shot, double share)
{
    const double dimmer =
        1 - fmin(0.5, fmax(BRIGHTEST_SHARE, BRIGHTEST_SAMPLES / bracket->sample_count));
    return code_quantile(bracket, shot, share, 1, code_quantile(bracket, 1, dimmer, 1, 0));
}

/* Compares the sums over what is lit in the longest exposure. */
static bool exposure_has_effect(const Bracket *bracket, double min_code)
{
    const uint16_t *shortest = bracket->shots[0].codes;
    const uint16_t *longest = bracket->shots[bracket->shot_count - 1].codes;
    double short_sum = 0, long_sum = 0;
    for (int32_t i = 0; i < bracket->sample_count; i++) {
        short_sum += longest[i] >= min_code ? shortest[i] : 0;
        long_sum += longest[i] >= min_code ? longest[i] : 0;
    }
    return short_sum < MAX_SHORTEST_SHARE * long_sum;
}

/* Sorts the samples by the sum of their two codes, so that noise in neither biases the means. */
static void add_pair(const Bracket *bracket, int32_t low, int32_t high, const Response *range,
                     GArray *equations)
{
    struct {
        double low, high;
        int32_t count, clipped;
    } bins[BINS] = {0};
    const double span = range->white - range->black;
    for (int32_t i = 0; i < bracket->sample_count; i++) {
        const double a = (bracket->shots[low].codes[i] - range->black) / span;
        const double b = (bracket->shots[high].codes[i] - range->black) / span;
        const int32_t bin = CLAMP((int32_t)((a + b) * BINS / 2), 0, BINS - 1);
        bins[bin].low += a;
        bins[bin].high += b;
        bins[bin].count++;
        bins[bin].clipped += b > CLIPPED_SHARE;
    }
    for (int32_t bin = 0; bin < BINS; bin++) {
        const int32_t count = bins[bin].count;
        if (count < MIN_BIN_SAMPLES || bins[bin].clipped * CLIPPED_PARTS > count)
            continue;
        const Equation equation = {
            bins[bin].low / count, bins[bin].high / count,
            log(bracket->shots[high].exposure_s / bracket->shots[low].exposure_s)};
        if (equation.low > MIN_SHARE && equation.high < MAX_SHARE)
            g_array_append_val(equations, equation);
    }
}

static GArray *list_equations(const Bracket *bracket, int32_t end, const Response *range)
{
    GArray *equations = g_array_new(FALSE, FALSE, sizeof(Equation));
    for (int32_t low = 1; low < end; low++) {
        for (int32_t high = low + 1; high < end; high++) {
            const double ratio = bracket->shots[high].exposure_s / bracket->shots[low].exposure_s;
            if (ratio >= MIN_RATIO && ratio <= MAX_RATIO)
                add_pair(bracket, low, high, range, equations);
        }
    }
    return equations;
}

/* Dark codes are coarse and depend on the black level, so their equations count for less. */
static double fill_terms(const Equation *equation, double terms[SEGMENTS])
{
    const double weight = fmin(1, equation->low / FULL_WEIGHT_SHARE);
    for (int k = 0; k < SEGMENTS; k++)
        terms[k] = weight * log(CLAMP(equation->high, knots[k], knots[k + 1]) /
                                CLAMP(equation->low, knots[k], knots[k + 1]));
    return weight * equation->log_ratio;
}

/* Fits the exponent of each segment. Returns the root mean square error. */
static double fit_exponents(const GArray *equations, double exponents[SEGMENTS])
{
    static const double spreads[SEGMENTS] = {1e3, 1e3, 1e3, 1e3, 1e3, 1e3, 1e3, 1e3, 1e3, 1e3};
    double terms[SEGMENTS], squares = 0;
    Fit fit = fit_start(SEGMENTS, spreads);
    for (guint i = 0; i < equations->len; i++) {
        const double value = fill_terms(&g_array_index(equations, Equation, i), terms);
        fit_add(&fit, terms, value);
    }
    for (int k = 0; k + 1 < SEGMENTS; k++) {
        double link[SEGMENTS] = {0};
        link[k] = STIFFNESS;
        link[k + 1] = -STIFFNESS;
        fit_add(&fit, link, 0);
    }
    fit_solve(fit, exponents);
    for (guint i = 0; i < equations->len; i++) {
        double miss = fill_terms(&g_array_index(equations, Equation, i), terms);
        for (int k = 0; k < SEGMENTS; k++)
            miss -= terms[k] * exponents[k];
        squares += miss * miss;
    }
    return sqrt(squares / equations->len);
}

static bool fill_table(const double exponents[SEGMENTS], Response *response)
{
    response->curve = RESPONSE_TABLE;
    response->point_count = SEGMENTS + 2;
    response->codes[0] = response->black;
    response->lights[SEGMENTS + 1] = 1;
    for (int k = SEGMENTS; k >= 0; k--) {
        response->codes[k + 1] =
            round(response->black + knots[k] * (response->white - response->black));
        if (k == SEGMENTS)
            continue;
        if (!(exponents[k] >= MIN_EXPONENT && exponents[k] <= MAX_EXPONENT))
            return false;
        const double step =
            (response->codes[k + 1] - response->black) / (response->codes[k + 2] - response->black);
        response->lights[k + 1] = response->lights[k + 2] * pow(step, exponents[k]);
    }
    return true;
}

/* Returns the white to assume for a camera that was not seen to clip. */
static double usual_white(const Bracket *bracket, double black, double brightest)
{
    if (bracket->top_code == UINT8_MAX && fabs(black - LIMITED_BLACK) <= BLACK_SLACK &&
        brightest <= LIMITED_WHITE)
        return LIMITED_WHITE;
    return bracket->top_code;
}

BracketOutcome bracket_solve(const Bracket *bracket, Response *response, bool *white_seen)
{
    const int32_t last = bracket->shot_count - 1;
    *response = (Response){0};
    *white_seen = false;
    int32_t before_last = last;
    while (before_last > 0 &&
           bracket->shots[before_last].exposure_s == bracket->shots[last].exposure_s)
        before_last--;
    if (before_last < 2)
        return BRACKET_TOO_LITTLE;
    const double black = code_quantile(bracket, 0, BLACK_QUANTILE, 0, 0);
    const double brightest = brightest_code(bracket, last, 0.5);
    if (brightest - black < MIN_BRIGHTEST_SHARE * bracket->top_code)
        return BRACKET_TOO_LITTLE;
    if (!exposure_has_effect(bracket, (black + brightest) / 2))
        return BRACKET_NO_EFFECT;
    const double rise =
        (brightest - brightest_code(bracket, before_last, 0.5)) / (brightest - black);
    *white_seen = rise < CLIPPED_RISE;
    Response found = {.black = black,
                      .white = *white_seen ? brightest_code(bracket, last, WHITE_QUANTILE)
                                           : usual_white(bracket, black, brightest)};
    /* After a small rise, the longest exposure may be partly clipped at a white that is not
     * known. */
    const bool use_longest = *white_seen || rise > UNCLIPPED_RISE;
    g_autoptr(GArray) equations =
        list_equations(bracket, (use_longest ? last : before_last) + 1, &found);
    double exponents[SEGMENTS];
    if (equations->len < MIN_EQUATIONS || found.white - found.black < MIN_CODE_RANGE)
        return BRACKET_TOO_LITTLE;
    const double miss = fit_exponents(equations, exponents);
    if (miss > MAX_MISS || !fill_table(exponents, &found))
        return BRACKET_NOT_PROPORTIONAL;
    *response = found;
    return BRACKET_MEASURED;
}
