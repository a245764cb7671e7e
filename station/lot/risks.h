/* A plan's OC curve as a sheet, and the figures that sum it up. */
#ifndef STATION_LOT_RISKS_H
#define STATION_LOT_RISKS_H

#include "reports/text/sheet.h"
#include "station/sampling/oc.h"

/* Qualities are as in oc.h. NAN where there is no such figure. */
typedef struct {
    double producer_risk; /* of rejection, at the plan's AQL */
    double lq, consumer_risk;
    double aoql, aoql_at;
} Risks;

/* Binomial, or Poisson where the AQL counts defects. */
OcModel risks_model(const ClassPlan *plan);
/* With `lq` NAN, it is the quality that is accepted one time in ten. */
Risks risks_of(const Oc *oc, double lq);
/* At the qualities given, or with none at about `steps` round ones that span the curve. */
Sheet *risks_curve(const Oc *oc, const double *qualities, size_t count, int steps);

#endif
