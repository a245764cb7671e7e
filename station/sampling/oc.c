#include "station/sampling/oc.h"

#include <gsl/gsl_randist.h>
#include <math.h>

const char *const oc_model_names[] = {"binomial", "hypergeometric", "poisson", NULL};

/* The chance of `count` in a sample of n, once `taken` units with `found` among them are gone. */
static double chance(const Oc *oc, double quality, uint32_t n, uint32_t count, uint32_t taken,
                     uint32_t found)
{
    if (quality <= 0)
        return count == 0;
    if (oc->model == OC_POISSON)
        return gsl_ran_poisson_pdf(count, n * quality);
    if (oc->model == OC_BINOMIAL)
        return gsl_ran_binomial_pdf(count, quality, n);
    const uint32_t bad = (uint32_t)lround(quality * oc->lot_size) - found;
    return gsl_ran_hypergeometric_pdf(count, bad, oc->lot_size - taken - bad, n);
}

/* The defective units that an accepted lot still holds, as a share of the lot. */
static double left_in(const Oc *oc, double quality, uint32_t taken, uint32_t found)
{
    if (oc->model == OC_HYPERGEOMETRIC)
        return (round(quality * oc->lot_size) - found) / oc->lot_size;
    return oc->lot_size ? quality * (oc->lot_size - taken) / oc->lot_size : quality;
}

OcPoint oc_at(const Oc *oc, double quality)
{
    const ClassPlan *plan = &oc->plan;
    OcPoint point = {.asn = plan->n};
    for (uint32_t first = 0; first < plan->re; first++) {
        const double p = chance(oc, quality, plan->n, first, 0, 0);
        if (plan->n2 == 0 || first <= plan->ac) {
            point.pa += p;
            point.aoq += p * left_in(oc, quality, plan->n, first);
            continue;
        }
        point.asn += p * plan->n2;
        for (uint32_t second = 0; p > 0 && first + second < plan->re2; second++) {
            const double both = p * chance(oc, quality, plan->n2, second, plan->n, first);
            point.pa += both;
            point.aoq += both * left_in(oc, quality, plan->n + plan->n2, first + second);
        }
    }
    point.pa = fmin(point.pa, 1);
    return point;
}

static double worst_possible(const Oc *oc)
{
    return oc->model == OC_POISSON ? (10.0 * oc->plan.re + 20) / oc->plan.n : 1;
}

static double in_whole_units(const Oc *oc, double quality)
{
    return oc->model == OC_HYPERGEOMETRIC ? round(quality * oc->lot_size) / oc->lot_size : quality;
}

double oc_quality_for(const Oc *oc, double pa)
{
    double low = 0, high = worst_possible(oc);
    if (oc_at(oc, high).pa > pa)
        return NAN;
    for (int i = 0; i < 50; i++) {
        const double middle = (low + high) / 2;
        *(oc_at(oc, middle).pa > pa ? &low : &high) = middle;
    }
    return in_whole_units(oc, high);
}

/* Ever finer grids, since the hypergeometric curve has steps that would trap a line search. */
double oc_worst_quality(const Oc *oc)
{
    enum {
        STEPS = 50
    };
    const double top = fmin(oc_quality_for(oc, 1e-3), worst_possible(oc));
    double best = 0, most = 0, low = 0, high = top;
    for (int pass = 0; pass < 5; pass++) {
        const double step = (high - low) / STEPS;
        for (int i = 0; i <= STEPS; i++) {
            const double quality = fmin(top, low + i * step), aoq = oc_at(oc, quality).aoq;
            best = aoq > most ? quality : best;
            most = fmax(most, aoq);
        }
        low = fmax(0, best - step);
        high = fmin(top, best + step);
    }
    return in_whole_units(oc, best);
}
