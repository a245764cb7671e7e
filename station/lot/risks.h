/* A plan's OC curve as a sheet, and the figures that summarise it. Quality has the meaning that
 * station/sampling/oc.h gives it. */
#ifndef STATION_LOT_RISKS_H
#define STATION_LOT_RISKS_H

#include "reports/text/sheet.h"
#include "station/sampling/oc.h"

/* A figure is NAN if the plan has none. */
typedef struct {
    double producer_risk; /* The probability of rejecting a lot whose quality equals the AQL. */
    double lq;            /* The limiting quality. */
    double consumer_risk; /* The probability of accepting a lot of that quality. */
    double aoql;          /* The average outgoing quality limit. */
    double aoql_at;       /* The incoming quality at which that limit is reached. */
} Risks;

/* Returns OC_POISSON if the plan's AQL counts defects, and otherwise OC_BINOMIAL. */
OcModel risks_model(const ClassPlan *plan);

/* Returns the plan's risks. If `lq` is NAN, it uses the quality that is accepted one time in
 * ten. */
Risks risks_of(const Oc *oc, double lq);

/* Returns the curve at the `count` given qualities. If `count` is 0, it uses at most about `steps`
 * round qualities that span the curve. The caller frees the sheet. */
Sheet *risks_curve(const Oc *oc, const double *qualities, size_t count, int steps);

#endif
