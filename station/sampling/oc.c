#include "station/sampling/oc.h"

#include <gsl/gsl_randist.h>
#include <math.h>

enum {
    BISECTIONS = 50, /* They narrow a quality down to about the precision of a double. */
    GRID_STEPS = 50, /* Each pass of the search for the AOQL makes its grid 25 times finer. */
    GRID_PASSES = 5
};

/* The AOQL lies at a quality that is accepted more often than this. */
#define NEGLIGIBLE_PA 1e-3

const char *const oc_model_names[] = {[OC_BINOMIAL] = "binomial",
                                      [OC_HYPERGEOMETRIC] = "hypergeometric",
                                      [OC_POISSON] = "poisson",
                                      NULL};

/* Returns the probability of `count` defective units in a sample of n. An earlier sample has
 * already removed `taken` units, of which `found` were defective. */
static double probability_of(const Oc *oc, double quality, uint32_t n, uint32_t count,
                             uint32_t taken, uint32_t found)
{
    if (quality <= 0)
        return count == 0 ? 1 : 0;
    if (oc->model == OC_POISSON)
        return gsl_ran_poisson_pdf(count, n * quality);
    if (oc->model == OC_BINOMIAL)
        return gsl_ran_binomial_pdf(count, quality, n);
    const uint32_t bad = (uint32_t)lround(quality * oc->lot_size) - found;
    return gsl_ran_hypergeometric_pdf(count, bad, oc->lot_size - taken - bad, n);
}

/* Returns the defective units that remain in an accepted lot, as a share of the lot. */
static double share_remaining(const Oc *oc, double quality, uint32_t taken, uint32_t found)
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
        const double p = probability_of(oc, quality, plan->n, first, 0, 0);
        if (plan->n2 == 0 || first <= plan->ac) {
            point.pa += p;
            point.aoq += p * share_remaining(oc, quality, plan->n, first);
            continue;
        }
        point.asn += p * plan->n2;
        for (uint32_t second = 0; p > 0 && first + second < plan->re2; second++) {
            const double both = p * probability_of(oc, quality, plan->n2, second, plan->n, first);
            point.pa += both;
            point.aoq += both * share_remaining(oc, quality, plan->n + plan->n2, first + second);
        }
    }
    point.pa = fmin(point.pa, 1);
    return point;
}

/* A count of defects has no upper limit, so the search ends at a mean count far above Re. */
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
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        if (oc_at(oc, middle).pa > pa)
            low = middle;
        else
            high = middle;
    }
    return in_whole_units(oc, high);
}

/* This searches ever finer grids, because the steps of the hypergeometric curve would trap a line
 * search. */
double oc_worst_quality(const Oc *oc)
{

    const double top = fmin(oc_quality_for(oc, NEGLIGIBLE_PA), worst_possible(oc));
    double best = 0, max_aoq = 0, low = 0, high = top;
    for (int pass = 0; pass < GRID_PASSES; pass++) {
        const double step = (high - low) / GRID_STEPS;
        for (int i = 0; i <= GRID_STEPS; i++) {
            const double quality = fmin(top, low + i * step), aoq = oc_at(oc, quality).aoq;
            if (aoq > max_aoq) {
                max_aoq = aoq;
                best = quality;
            }
        }
        low = fmax(0, best - step);
        high = fmin(top, best + step);
    }
    return in_whole_units(oc, best);
}
