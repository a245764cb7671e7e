/* Fits a threshold to the readings of good units. The functions are pure, and docs/quality.md gives
 * the formulas.
 *
 * They work on severities: numbers that grow as the glass gets worse. Most of these are the worst
 * of many lines or areas, so their upper tail is Gumbel's, which is longer than a normal one. */
#ifndef REPORTS_QUERIES_THRESHOLD_FIT_H
#define REPORTS_QUERIES_THRESHOLD_FIT_H

#include <stddef.h>

/* With fewer good units than this, the spread is too uncertain to set a threshold by. */
#define THRESHOLD_MIN_UNITS 30
/* A threshold may fail this share of the good units. Five such stay below 0.2 % together. */
#define THRESHOLD_FAIL_SHARE 3e-4
/* The method in a few words, for people. */
#define THRESHOLD_METHOD "a Gumbel tail fitted by moments, at 95 % confidence"

typedef struct {
    double mean, worst;
    double sd; /* It is no less than the noise that was given. */
    /* At most THRESHOLD_FAIL_SHARE of good units exceed this, with 95 % confidence. It is never
     * below `worst`. */
    double needed;
} ThresholdFit;

/* Fits `count` severities, of which there must be at least two. `noise` is the smallest standard
 * deviation that the instrument is credited with, and must be above 0. */
ThresholdFit threshold_fit(const double *severities, size_t count, double noise);

/* Returns the share of good units that are expected to exceed that severity. */
double threshold_fail_share(const ThresholdFit *fit, double severity);

#endif
