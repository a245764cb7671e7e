/* What a plan lets through: its operating characteristic. Pure functions. Quality is a share of the
 * units, or for OC_POISSON defects in one unit. */
#ifndef STATION_SAMPLING_OC_H
#define STATION_SAMPLING_OC_H

#include "db/model/lot.h"

typedef enum {
    OC_BINOMIAL,
    OC_HYPERGEOMETRIC, /* one lot alone, with a whole number of defective units */
    OC_POISSON
} OcModel;

extern const char *const oc_model_names[];

typedef struct {
    ClassPlan plan;
    uint32_t lot_size; /* 0 for one without end */
    OcModel model;
} Oc;

typedef struct {
    double pa; /* the chance of acceptance, which a count in the gap also gives */
    double
        aoq; /* the outgoing quality, if rejected lots are screened and found defectives replaced */
    double asn; /* the average sample size */
} OcPoint;

OcPoint oc_at(const Oc *oc, double quality);
/* The best quality whose chance of acceptance is no more than `pa`, or NAN. */
double oc_quality_for(const Oc *oc, double pa);
/* The incoming quality at which the outgoing one is worst. */
double oc_worst_quality(const Oc *oc);

#endif
