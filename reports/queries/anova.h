/* Gauge repeatability and reproducibility, by the analysis of variance of a crossed study, as in
 * AIAG's Measurement Systems Analysis. */
#ifndef REPORTS_QUERIES_ANOVA_H
#define REPORTS_QUERIES_ANOVA_H

#include <stdint.h>

typedef struct {
    uint32_t units, operators, trials; /* A study needs at least 2, 1 and 2 of them. */
    const double *values;              /* They are ordered by unit, then operator, then trial. */
} AnovaStudy;

/* The components of variation, each as a standard deviation. */
typedef struct {
    double repeatability, reproducibility, gauge, units, total;
    /* The p-value of the interaction of units and operators, or NAN with one operator. Above 0.25,
     * the interaction is pooled with the repeatability. */
    double interaction_p;
} Anova;

/* Returns the components of the study's variation. A variance that comes out negative is 0. */
Anova anova_of(const AnovaStudy *study);

#endif
