#include "station/burnin/life/life.h"

#include "station/burnin/life/solver.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#define BOLTZMANN_EV 8.617333262e-5
#define KELVIN 273.15
/* If no reading is above this, the readings are shares of each unit's start and not cd/m2. */
#define MAX_RELATIVE 2
/* Until some unit has lost this share of its light, the shape of the curve is a guess. */
#define MIN_DECAY 0.1
/* An interval whose top is more than this many times its bottom is of no use. */
#define MAX_INTERVAL_RATIO 20
/* The upper end of a two-sided 95 % interval. */
#define INTERVAL_QUANTILE 0.975
#define MIN_DEGREES_OF_FREEDOM 2
/* Data within these spreads is at one temperature, or at one luminance. */
#define SAME_CELSIUS 5
#define SAME_LUMINANCE 1.3
/* Data within this ratio of the luminance of use needs no exponent. */
#define NEAR_USE_LUMINANCE 1.05
/* The jackknife leaves out groups of units where there are more units than this, to limit its
 * time. */
#define MAX_GROUPS 40
#define NO_GROUP (-1)
/* The solver starts from these typical values. */
#define GUESS_LIFE_OVER_DURATION 3
#define GUESS_BETA 0.6
#define GUESS_EA_EV 0.2
#define GUESS_EXPONENT 1

const char *const life_verdict_names[] = {
    [LIFE_MET] = "met",
    [LIFE_NOT_MET] = "not met",
    [LIFE_NOT_YET_KNOWN] = "not yet known",
    NULL,
};

/* The terms of the model. An acceleration (EA or EXPONENT) that is 0 has no effect. */
enum {
    LOG_HALF_LIFE,
    LOG_BETA,
    EA,
    EXPONENT,
    TERMS
};

typedef struct {
    const AgePoint *points;
    size_t count;
    uint32_t units;
    bool scaled; /* Each unit's start is fitted, because it is not known to be 1. */
    double use_celsius, use_luminance;
    double terms[TERMS]; /* The value of each fixed term, and the guess for each free one. */
    bool free[TERMS];    /* The solver fits that term. */
    int32_t groups;      /* The number of the jackknife's groups. */
    int32_t left_out;    /* The group that is left out, or NO_GROUP. */
} Model;

/* Merges the solver's parameters with the fixed terms. */
static void spread_terms(const Model *model, const double *parameters, double terms[TERMS])
{
    for (int i = 0; i < TERMS; i++)
        terms[i] = model->free[i] ? *parameters++ : model->terms[i];
}

/* Returns the share of its first light that the model leaves a unit at that point. */
static double left_at(const Model *model, const double terms[TERMS], const AgePoint *point,
                      double first_light)
{
    double log_half_life = terms[LOG_HALF_LIFE];
    if (terms[EA] != 0)
        log_half_life += terms[EA] / BOLTZMANN_EV *
                         (1 / (point->celsius + KELVIN) - 1 / (model->use_celsius + KELVIN));
    if (terms[EXPONENT] != 0)
        log_half_life -= terms[EXPONENT] * log(first_light / model->use_luminance);
    return exp2(-pow(point->hours / exp(log_half_life), exp(terms[LOG_BETA])));
}

/* Returns the index after the last point of the unit whose first point is at `start`. */
static size_t unit_end(const Model *model, size_t start)
{
    size_t end = start;
    while (end < model->count && model->points[end].unit == model->points[start].unit)
        end++;
    return end;
}

/* Each unit's residuals are shares of its own start, so that bright units do not count for more. */
static double weight_of(const Model *model, const AgePoint *first)
{
    if ((int32_t)first->unit % model->groups == model->left_out)
        return 0;
    return model->scaled ? 1 / first->light : 1;
}

/* A unit's start enters linearly, so it is solved for here and costs the solver nothing. */
static void residuals(const double *parameters, double *out, void *user)
{
    const Model *model = user;
    double terms[TERMS];
    spread_terms(model, parameters, terms);
    for (size_t start = 0, end = 0; start < model->count; start = end) {
        const double first = model->points[start].light;
        double cross = 0, square = 0;
        end = unit_end(model, start);
        for (size_t i = start; i < end; i++) {
            out[i] = left_at(model, terms, &model->points[i], first);
            cross += out[i] * model->points[i].light;
            square += out[i] * out[i];
        }
        const double scale = model->scaled ? cross / fmax(square, 1e-300) : 1;
        const double weight = weight_of(model, &model->points[start]);
        for (size_t i = start; i < end; i++)
            out[i] = weight * (model->points[i].light - scale * out[i]);
    }
}

/* Fits the free terms. Unless `standard_error` is NULL, it gets that of the logarithm of the
 * half-life. */
static bool solve(const Model *model, double terms[TERMS], double *standard_error)
{
    double values[TERMS], errors[TERMS] = {0};
    Problem problem = {.residuals = residuals, .user = (void *)model, .count = model->count};
    for (int i = 0; i < TERMS; i++) {
        if (model->free[i])
            values[problem.parameters++] = model->terms[i];
    }
    const bool found = solver_run(&problem, values, standard_error ? errors : NULL);
    spread_terms(model, values, terms);
    if (standard_error)
        *standard_error = errors[LOG_HALF_LIFE];
    return found;
}

/* What range the data covers. */
typedef struct {
    double coldest, hottest;
    double dimmest_start, brightest_start, mean_log_start; /* These cover the first readings. */
    double longest_hours;
    bool absolute;    /* The readings are in cd/m2. */
    bool noisy_start; /* Some reading at 0 h is not exactly 1. */
} Extent;

static Extent extent_of(const Model *model)
{
    Extent extent = {.coldest = NAN, .hottest = NAN, .dimmest_start = NAN, .brightest_start = NAN};
    for (size_t i = 0; i < model->count; i++) {
        const AgePoint *point = &model->points[i];
        extent.coldest = fmin(extent.coldest, point->celsius);
        extent.hottest = fmax(extent.hottest, point->celsius);
        extent.longest_hours = fmax(extent.longest_hours, point->hours);
        if (point->light > MAX_RELATIVE)
            extent.absolute = true;
        if (point->hours == 0 && point->light != 1)
            extent.noisy_start = true;
        if (i == 0 || point[-1].unit != point->unit) {
            extent.dimmest_start = fmin(extent.dimmest_start, point->light);
            extent.brightest_start = fmax(extent.brightest_start, point->light);
            extent.mean_log_start += log(point->light) / model->units;
        }
    }
    return extent;
}

static Model model_of(const GArray *points)
{
    const AgePoint *all = (const AgePoint *)points->data;
    return (Model){.points = all,
                   .count = points->len,
                   .units = all[points->len - 1].unit + 1,
                   .groups = 1,
                   .left_out = NO_GROUP};
}

double life_start_luminance(const GArray *points)
{
    const Model model = model_of(points);
    const Extent extent = extent_of(&model);
    return extent.absolute ? exp(extent.mean_log_start) : NAN;
}

static bool has_several_luminances(const Extent *extent)
{
    return extent->absolute && extent->brightest_start / extent->dimmest_start > SAME_LUMINANCE;
}

/* An acceleration is fitted if the data has several levels of it. Otherwise the stated value is
 * used, if there is one and the data can be scaled by it. */
static void choose_terms(Model *model, const Extent *extent, const LifeTerms *terms)
{
    model->scaled = extent->absolute || extent->noisy_start;
    model->use_celsius = terms->celsius;
    model->use_luminance = terms->luminance;
    model->free[LOG_HALF_LIFE] = true;
    model->terms[LOG_HALF_LIFE] = log(GUESS_LIFE_OVER_DURATION * extent->longest_hours);
    model->free[LOG_BETA] = true;
    model->terms[LOG_BETA] = log(GUESS_BETA);

    if (extent->hottest - extent->coldest > SAME_CELSIUS) {
        model->free[EA] = true;
        model->terms[EA] = GUESS_EA_EV;
    } else if (!isnan(terms->ea_ev) && !isnan(extent->hottest)) {
        model->terms[EA] = terms->ea_ev;
    }

    if (!extent->absolute || isnan(terms->luminance))
        return;
    if (has_several_luminances(extent)) {
        model->free[EXPONENT] = true;
        model->terms[EXPONENT] = GUESS_EXPONENT;
    } else if (!isnan(terms->exponent)) {
        model->terms[EXPONENT] = terms->exponent;
    }
}

/* Returns why the data cannot be scaled to the conditions of use, or NULL if it can. */
static const char *find_missing_term(const Model *model, const Extent *extent,
                                     const LifeTerms *terms)
{
    const bool has_ea = model->free[EA] || !isnan(terms->ea_ev);
    const bool has_exponent = model->free[EXPONENT] || !isnan(terms->exponent);
    const double off_celsius = fabs((extent->hottest + extent->coldest) / 2 - terms->celsius);
    const double off_log_luminance = fabs(log(exp(extent->mean_log_start) / terms->luminance));
    if (model->scaled && !(extent->dimmest_start > 0))
        return "a unit's first reading is 0";
    if (!has_ea && off_celsius > SAME_CELSIUS / 2.0)
        return "the data has one temperature, which is not that of use; state the activation "
               "energy with --ea";
    if (has_several_luminances(extent) && isnan(terms->luminance))
        return "the units start at several luminances; name that of use with --use-luminance";
    if (extent->absolute && !has_exponent && off_log_luminance > log(NEAR_USE_LUMINANCE))
        return "the data has one luminance, which is not that of use; state its exponent with "
               "--exponent";
    return NULL;
}

/* Returns the largest share of its light that the fitted curve takes from any unit. */
static double greatest_decay(const Model *model)
{
    double decay = 0;
    for (size_t start = 0, end = 0; start < model->count; start = end) {
        end = unit_end(model, start);
        const double first = model->points[start].light,
                     from = model->scaled
                                ? left_at(model, model->terms, &model->points[start], first)
                                : 1;
        decay =
            fmax(decay, 1 - left_at(model, model->terms, &model->points[end - 1], first) / from);
    }
    return decay;
}

/* Returns the standard error of the logarithm of the half-life, by leaving out each unit, or each
 * group of units, in turn. */
static double jackknife(Model model)
{
    double estimates[MAX_GROUPS], mean = 0, squares = 0;
    for (model.left_out = 0; model.left_out < model.groups; model.left_out++) {
        double terms[TERMS];
        if (!solve(&model, terms, NULL))
            return INFINITY;
        estimates[model.left_out] = terms[LOG_HALF_LIFE];
        mean += terms[LOG_HALF_LIFE] / model.groups;
    }
    for (int32_t i = 0; i < model.groups; i++)
        squares += (estimates[i] - mean) * (estimates[i] - mean);
    return sqrt(squares * (model.groups - 1) / model.groups);
}

static double log_distance(double a, double b)
{
    return fabs(log(a / b));
}

const LifeRating *life_nearest_rating(const Part *part, double luminance)
{
    const LifeRating *best = NULL;
    for (const LifeRating *rating = part->lives; rating < part->lives + part->life_count;
         rating++) {
        if (!best ||
            log_distance(rating->luminance, luminance) < log_distance(best->luminance, luminance))
            best = rating;
    }
    return best;
}

static int count_free_terms(const Model *model)
{
    int count = 0;
    for (int i = 0; i < TERMS; i++) {
        if (model->free[i])
            count++;
    }
    return count;
}

static double degrees_of_freedom(const Model *model)
{
    const double starts = model->scaled ? model->units : 0;
    return (double)model->count - count_free_terms(model) - starts;
}

/* Fits the curve and leaves it in the model's terms. Returns why there is no curve, or NULL. */
static const char *fit_curve(Model *model, const Extent *extent, double *standard_error)
{
    static const char no_curve[] =
        "the light has fallen by less than a tenth, or follows no such curve";
    double fitted[TERMS];
    if (degrees_of_freedom(model) < MIN_DEGREES_OF_FREEDOM)
        return "there are too few readings";
    if (extent->longest_hours <= 0 || !solve(model, fitted, standard_error))
        return no_curve;
    memcpy(model->terms, fitted, sizeof fitted);
    return greatest_decay(model) >= MIN_DECAY ? NULL : no_curve;
}

/* Returns half the width of the interval for the logarithm of the half-life. It comes from the
 * scatter of the readings or from the differences between the units, whichever gives more. */
static double find_half_width(Model *model, double standard_error, bool *spread_known)
{
    const double by_readings =
        gsl_cdf_tdist_Pinv(INTERVAL_QUANTILE, degrees_of_freedom(model)) * standard_error;
    model->groups = MIN(model->units, MAX_GROUPS);
    /* Each free term but the curve's shape uses up one group. */
    const int group_freedom = model->groups - (count_free_terms(model) - 1);
    *spread_known = group_freedom >= 1;
    if (!*spread_known)
        return by_readings;
    return fmax(by_readings,
                gsl_cdf_tdist_Pinv(INTERVAL_QUANTILE, group_freedom) * jackknife(*model));
}

Life life_fit(const GArray *points, const LifeTerms *terms)
{
    Life life = {.beta = NAN,
                 .ea_ev = NAN,
                 .exponent = NAN,
                 .lt50_hours = NAN,
                 .lt50_low = NAN,
                 .lt50_high = NAN};
    if (points->len == 0) {
        life.cause = "there are no readings";
        return life;
    }
    Model model = model_of(points);
    const Extent extent = extent_of(&model);
    double standard_error = 0;
    choose_terms(&model, &extent, terms);
    life.units = model.units;
    life.cause = fit_curve(&model, &extent, &standard_error);
    if (life.cause)
        return life;

    const double half_width = find_half_width(&model, standard_error, &life.spread_known);
    const bool narrow_enough = 2 * half_width <= log(MAX_INTERVAL_RATIO);
    life.cause = find_missing_term(&model, &extent, terms);
    if (!life.cause && !narrow_enough) {
        life.cause = "the 95 % interval would span more than a factor of 20";
        return life;
    }

    /* The curve's own terms are known even if it cannot be scaled to the conditions of use. */
    life.beta = exp(model.terms[LOG_BETA]);
    life.ea_ev = model.terms[EA] != 0 ? model.terms[EA] : NAN;
    life.exponent = model.terms[EXPONENT] != 0 ? model.terms[EXPONENT] : NAN;
    if (life.cause)
        return life;
    life.lt50_hours = exp(model.terms[LOG_HALF_LIFE]);
    life.lt50_low = life.lt50_hours / exp(half_width);
    life.lt50_high = life.lt50_hours * exp(half_width);
    return life;
}

LifeVerdict life_verdict(const Life *life, double required_hours)
{
    if (!life->spread_known)
        return LIFE_NOT_YET_KNOWN;
    if (life->lt50_high < required_hours)
        return LIFE_NOT_MET;
    if (life->lt50_low >= required_hours && life->failed == 0)
        return LIFE_MET;
    return LIFE_NOT_YET_KNOWN;
}
