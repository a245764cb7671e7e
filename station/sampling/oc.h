/* The operating characteristic (OC) of a sampling plan: how likely it is to accept a lot of a given
 * quality. Quality is the share of defective units, or with OC_POISSON the mean number of defects
 * in one unit. The functions are pure. */
#ifndef STATION_SAMPLING_OC_H
#define STATION_SAMPLING_OC_H

#include "db/model/lot.h"

typedef enum {
    OC_BINOMIAL,       /* The lots come from a process with a constant share of defective units. */
    OC_HYPERGEOMETRIC, /* There is one lot, with a whole number of defective units. */
    OC_POISSON         /* Defects are counted, and one unit may have several. */
} OcModel;

/* The name of each OcModel, followed by NULL. */
extern const char *const oc_model_names[];

typedef struct {
    ClassPlan plan;
    uint32_t lot_size; /* It is 0 for an infinite lot, which OC_HYPERGEOMETRIC does not allow. */
    OcModel model;
} Oc;

typedef struct {
    double pa; /* The probability of acceptance. A count between Ac and Re accepts too. */
    /* The average outgoing quality, if rejected lots are screened and every defective unit that is
     * found is replaced. */
    double aoq;
    double asn; /* The average sample number. */
} OcPoint;

/* Returns the plan's figures for lots of that incoming quality. */
OcPoint oc_at(const Oc *oc, double quality);

/* Returns the best quality whose probability of acceptance is at most `pa`. Returns NAN if even the
 * worst quality is accepted more often. */
double oc_quality_for(const Oc *oc, double pa);

/* Returns the incoming quality at which the average outgoing quality reaches its limit, the
 * AOQL. */
double oc_worst_quality(const Oc *oc);

#endif
