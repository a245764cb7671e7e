#include "station/lot/risks.h"

#include <math.h>

OcModel risks_model(const ClassPlan *plan)
{
    return plan->aql > AQL_MOST_OF_UNITS ? OC_POISSON : OC_BINOMIAL;
}

Risks risks_of(const Oc *oc, double lq)
{
    Risks risks = {.lq = isnan(lq) ? oc_quality_for(oc, 0.1) : lq, .aoql_at = oc_worst_quality(oc)};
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
    const double most = oc->model == OC_POISSON ? INFINITY : 1, end = oc_quality_for(oc, 0.01);
    const double top = isnan(end) ? 1 : end, decade = pow(10, floor(log10(top / steps))),
                 lead = top / steps / decade;
    const double step = decade * (lead > 5 ? 10 : lead > 2 ? 5 : 2);
    for (int i = 0; count == 0 && (i - 1) * step < top; i++)
        add_point(sheet, oc, fmin(i * step, most));
    return sheet;
}
