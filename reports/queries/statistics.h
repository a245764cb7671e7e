/* The formulas behind the queries, which docs/quality.md gives. The functions are pure. A result is
 * NAN where the data cannot give it. */
#ifndef REPORTS_QUERIES_STATISTICS_H
#define REPORTS_QUERIES_STATISTICS_H

#include "db/store/sums.h"

/* A share of 1, with its 95 % confidence interval. */
typedef struct {
    double share, low, high;
} Share;

/* Returns count / of, with Wilson's score interval. All three figures are NAN if `of` is 0. */
Share statistics_share(int64_t count, int64_t of);

/* Returns the mean, or NAN if there are no values. */
double statistics_mean(Moments moments);

/* Returns the sample standard deviation, or NAN if there are fewer than two values. */
double statistics_sd(Moments moments);

typedef struct {
    double mean, sd;
    double sd_within; /* The standard deviation within the subgroups, pooled over them. */
    double cpk, ppk;  /* Cpk uses sd_within, and Ppk uses sd. */
} Capability;

/* Returns the process capability of one measurement. Cpk and Ppk are NAN if it has no limit or no
 * spread, or if its readings are lower bounds that do not resolve its minimum. */
Capability statistics_capability(const ReadingSum *sum);

/* Returns the Western Electric rules that the last point completes, with bit 0 for rule 1 up to bit
 * 3 for rule 4. The points are in sigmas from the centre line. `count` must be at least 1. */
uint32_t statistics_rules(const double *points, size_t count);

#endif
