/* Gauge repeatability and reproducibility, by the analysis of variance of a crossed study, as in
 * AIAG's Measurement Systems Analysis. */
#ifndef REPORTS_QUERIES_ANOVA_H
#define REPORTS_QUERIES_ANOVA_H

#include <stdint.h>

typedef struct {
    uint32_t units, operators, trials; /* at least 2, 1 and 2 */
    const double *values;              /* by unit, then operator, then trial */
} Study;

/* Standard deviations. */
typedef struct {
    double repeatability, reproducibility, gauge, units, total;
    double interaction_p; /* NAN with one operator. Above 0.25 the interaction counts as error */
} Anova;

Anova anova_of(const Study *study);

#endif
