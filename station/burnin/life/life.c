#include "station/burnin/life/life.h"

#include "station/burnin/life/solver.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#define BOLTZMANN_EV 8.617333262e-5
#define KELVIN 273.15
#define MAX_RELATIVE 2     /* readings up to this are shares of the start */
#define MIN_DECAY 0.1      /* below it, the curve's shape is guesswork */
#define WIDEST_INTERVAL 20 /* of high over low */
#define SAME_CELSIUS 5
#define SAME_LUMINANCE 1.3
#define MAX_GROUPS 40

const char *const life_verdict_names[] = {"met", "not met", "not yet known", NULL};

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
    bool scaled; /* each unit's start is fitted, since it is not known to be 1 */
    double use_celsius, use_luminance;
    double terms[TERMS];
    bool free[TERMS];
    int32_t groups, left_out; /* the jackknife's */
} Model;

static void spread_terms(const Model *model, const double *parameters, double terms[TERMS])
{
    for (int i = 0; i < TERMS; i++)
        terms[i] = model->free[i] ? *parameters++ : model->terms[i];
}

/* The share of its first light that is left. */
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

static size_t unit_end(const Model *model, size_t start)
{
    size_t end = start;
    while (end < model->count && model->points[end].unit == model->points[start].unit)
        end++;
    return end;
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
        const double weight = (int32_t)model->points[start].unit % model->groups == model->left_out
                                  ? 0
                              : model->scaled ? 1 / first
                                              : 1;
        for (size_t i = start; i < end; i++)
            out[i] = weight * (model->points[i].light - scale * out[i]);
    }
}

static bool solve(const Model *model, double terms[TERMS], double *error)
{
    double values[TERMS], errors[TERMS] = {0};
    Problem problem = {residuals, (void *)model, model->count, 0};
    for (int i = 0; i < TERMS; i++) {
        if (model->free[i])
            values[problem.parameters++] = model->terms[i];
    }
    const bool found = solver_run(&problem, values, error ? errors : NULL);
    spread_terms(model, values, terms);
    if (error)
        *error = errors[LOG_HALF_LIFE];
    return found;
}

typedef struct {
    double coldest, hottest, dimmest, brightest, log_light, longest, most_light;
    bool noisy_start;
} Survey;

static Survey survey(const Model *model)
{
    Survey s = {NAN, NAN, NAN, NAN, 0, 0, 0, false};
    for (size_t i = 0; i < model->count; i++) {
        const AgePoint *p = &model->points[i];
        s.coldest = fmin(s.coldest, p->celsius);
        s.hottest = fmax(s.hottest, p->celsius);
        s.longest = fmax(s.longest, p->hours);
        s.most_light = fmax(s.most_light, p->light);
        s.noisy_start |= p->hours == 0 && p->light != 1;
        if (i == 0 || p[-1].unit != p->unit) {
            s.dimmest = fmin(s.dimmest, p->light);
            s.brightest = fmax(s.brightest, p->light);
            s.log_light += log(p->light) / model->units;
        }
    }
    return s;
}

static Model model_of(const GArray *points)
{
    const AgePoint *all = (const AgePoint *)points->data;
    return (Model){.points = all,
                   .count = points->len,
                   .units = all[points->len - 1].unit + 1,
                   .groups = 1,
                   .left_out = -1};
}

double life_start_luminance(const GArray *points)
{
    const Model model = model_of(points);
    const Survey s = survey(&model);
    return s.most_light > MAX_RELATIVE ? exp(s.log_light) : NAN;
}

/* Decides which accelerations are fitted and which stated. Returns what is lacking, or NULL. */
static const char *choose_terms(Model *model, const Survey *s, const LifeTerms *terms)
{
    const bool absolute = s->most_light > MAX_RELATIVE;
    const double start = exp(s->log_light);
    model->scaled = absolute || s->noisy_start;
    model->use_celsius = terms->celsius;
    model->use_luminance = terms->luminance;
    model->free[LOG_HALF_LIFE] = model->free[LOG_BETA] = true;
    model->free[EA] = s->hottest - s->coldest > SAME_CELSIUS;
    model->free[EXPONENT] =
        absolute && s->brightest / s->dimmest > SAME_LUMINANCE && !isnan(terms->luminance);
    model->terms[LOG_HALF_LIFE] = log(3 * s->longest);
    model->terms[LOG_BETA] = log(0.6);
    model->terms[EA] = model->free[EA] ? 0.2 : isnan(terms->ea_ev + s->hottest) ? 0 : terms->ea_ev;
    model->terms[EXPONENT] = model->free[EXPONENT] ? 1
                             : !absolute || isnan(terms->exponent + terms->luminance)
                                 ? 0
                                 : terms->exponent;
    if (model->scaled && !(s->dimmest > 0))
        return "a unit's first reading is 0";
    if (!model->free[EA] && isnan(terms->ea_ev) &&
        fabs((s->hottest + s->coldest) / 2 - terms->celsius) > SAME_CELSIUS / 2.0)
        return "the data has one temperature, which is not that of use; state the activation "
               "energy with --ea";
    if (absolute && s->brightest / s->dimmest > SAME_LUMINANCE && isnan(terms->luminance))
        return "the units start at several luminances; name that of use with --use-luminance";
    if (absolute && !model->free[EXPONENT] && isnan(terms->exponent) &&
        fabs(log(start / terms->luminance)) > log(1.05))
        return "the data has one luminance, which is not that of use; state its exponent with "
               "--exponent";
    return NULL;
}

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

/* The half-life's standard error from leaving out each unit, or group of units, in turn. */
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

const LifeRating *life_nearest_rating(const Part *part, double luminance)
{
    const LifeRating *best = NULL;
    for (const LifeRating *r = part->lives; r < part->lives + part->life_count; r++)
        best = !best || fabs(log(r->luminance / luminance)) < fabs(log(best->luminance / luminance))
                   ? r
                   : best;
    return best;
}

Life life_fit(const GArray *points, const LifeTerms *terms)
{
    if (points->len == 0)
        return (Life){NAN, NAN, NAN, NAN, NAN, NAN, 0, false, 0, "there are no readings"};
    Model model = model_of(points);
    const Survey s = survey(&model);
    Life life = {NAN, NAN, NAN, NAN, NAN, NAN, model.units, false, 0, NULL};
    const char *lacking = choose_terms(&model, &s, terms);
    const int accelerations = model.free[EA] + model.free[EXPONENT];
    const double freedom =
        (double)model.count - 2 - accelerations - (model.scaled ? model.units : 0);
    double fitted[TERMS], error = 0;
    const bool found = freedom >= 2 && s.longest > 0 && solve(&model, fitted, &error);
    if (found)
        memcpy(model.terms, fitted, sizeof fitted);
    life.cause = freedom < 2 ? "there are too few readings"
                 : !found || !(greatest_decay(&model) >= MIN_DECAY)
                     ? "the light has fallen by less than a tenth, or follows no such curve"
                     : NULL;
    if (life.cause)
        return life;
    model.groups = MIN(model.units, MAX_GROUPS);
    life.spread_known = model.groups - 1 - accelerations >= 1;
    double reach = gsl_cdf_tdist_Pinv(0.975, freedom) * error;
    if (life.spread_known)
        reach = fmax(reach, gsl_cdf_tdist_Pinv(0.975, model.groups - 1 - accelerations) *
                                jackknife(model));
    life.cause = lacking ? lacking
                 : !(2 * reach <= log(WIDEST_INTERVAL))
                     ? "the 95 % interval would span more than a factor of 20"
                     : NULL;
    if (life.cause && !lacking)
        return life;
    life.beta = exp(fitted[LOG_BETA]);
    life.ea_ev = fitted[EA] != 0 ? fitted[EA] : NAN;
    life.exponent = fitted[EXPONENT] != 0 ? fitted[EXPONENT] : NAN;
    if (!life.cause) {
        life.lt50_hours = exp(fitted[LOG_HALF_LIFE]);
        life.lt50_low = life.lt50_hours / exp(reach);
        life.lt50_high = life.lt50_hours * exp(reach);
    }
    return life;
}

LifeVerdict life_verdict(const Life *life, double required_hours)
{
    if (!life->spread_known)
        return LIFE_NOT_YET_KNOWN;
    return life->lt50_low >= required_hours && !life->failed ? LIFE_MET
           : life->lt50_high < required_hours                ? LIFE_NOT_MET
                                                             : LIFE_NOT_YET_KNOWN;
}
