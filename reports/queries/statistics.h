/* The formulas behind the answers; docs/quality.md gives them. NAN is "the data cannot tell". */
#ifndef REPORTS_QUERIES_STATISTICS_H
#define REPORTS_QUERIES_STATISTICS_H

#include "db/store/sums.h"

typedef struct {
    double share, low, high;
} Share;

/* With Wilson's 95 % interval. */
Share statistics_share(int64_t count, int64_t of);

double statistics_mean(Moments moments);
double statistics_sd(Moments moments);

typedef struct {
    double mean, sd, sd_within, cpk, ppk;
} Capability;

Capability statistics_capability(const ReadingSum *sum);

/* A bit, from bit 0, for each Western Electric rule that the last of `count` points completes.
 * Points are in sigmas from the centre. */
uint32_t statistics_rules(const double *points, size_t count);

#endif
