#include "station/lot/risks.h"

#include <math.h>

/* By convention, the limiting quality is the one that is accepted with this probability. */
#define LIMITING_PA 0.1
/* The curve is shown until the probability of acceptance falls to this. */
#define CURVE_END_PA 0.01

OcModel risks_model(const ClassPlan *plan)
{
    return plan->aql > AQL_MAX_PERCENT_DEFECTIVE ? OC_POISSON : OC_BINOMIAL;
}

Risks risks_of(const Oc *oc, double lq)
{
    Risks risks = {.lq = isnan(lq) ? oc_quality_for(oc, LIMITING_PA) : lq,
                   .aoql_at = oc_worst_quality(oc)};
    risks.producer_risk = oc->plan.aql > 0 ? 1 - oc_at(oc, oc->plan.aql / 100).pa : NAN;
    risks.consumer_risk = isnan(risks.lq) ? NAN : oc_at(oc, risks.lq).pa;
    risks.aoql = oc_at(oc, risks.aoql_at).aoq;
    return risks;
}

static void add_point(Sheet *sheet, const Oc *oc, double quality)
{
    const OcPoint point = oc_at(oc, quality);
    sheet_add(sheet, NUMBER(quality), NUMBER(point.pa), NUMBER(point.aoq), NUMBER(point.asn),
              NUMBER(point.pa));
}

/* Rounds up to 2, 5 or 10 times a power of ten. */
static double round_step(double step)
{
    const double decade = pow(10, floor(log10(step)));
    if (step / decade > 5)
        return 10 * decade;
    if (step / decade > 2)
        return 5 * decade;
    return 2 * decade;
}

static void add_whole_curve(Sheet *sheet, const Oc *oc, int steps)
{
    const double max_quality = oc->model == OC_POISSON ? INFINITY : 1;
    const double end = oc_quality_for(oc, CURVE_END_PA), top = isnan(end) ? 1 : end;
    const double step = round_step(top / steps);
    for (int i = 0; (i - 1) * step < top; i++)
        add_point(sheet, oc, fmin(i * step, max_quality));
}

Sheet *risks_curve(const Oc *oc, const double *qualities, size_t count, int steps)
{
    static const Column columns[] = {{"p", "Defective", CELL_SHARE},
                                     {"pa", "Accepted", CELL_SHARE},
                                     {"aoq", "Outgoing", CELL_SHARE},
                                     {"asn", "Sampled", CELL_INDEX},
                                     {NULL, "", CELL_BAR},
                                     {0}};
    Sheet *sheet = sheet_new(columns);
    for (size_t i = 0; i < count; i++)
        add_point(sheet, oc, qualities[i]);
    if (count == 0)
        add_whole_curve(sheet, oc, steps);
    return sheet;
}
