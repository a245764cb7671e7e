/* Fits by linear least squares, with a prior belief that each coefficient is near zero. */
#ifndef PATTERNS_IMAGE_FIT_H
#define PATTERNS_IMAGE_FIT_H

#include <stdint.h>

#define FIT_MAX_TERMS 11

/* The normal equations of a fit. It owns no memory, and may be copied. */
typedef struct {
    int32_t terms;
    double normal[FIT_MAX_TERMS * FIT_MAX_TERMS], right[FIT_MAX_TERMS];
} Fit;

/* Returns a fit of up to FIT_MAX_TERMS terms, with no observations. `spreads` says how large each
 * coefficient is expected to be, in errors of one observation. A spread of 1e3 leaves it free. */
Fit fit_start(int32_t terms, const double *spreads);

/* Adds one observation: `value` was seen where the terms had these values. */
void fit_add(Fit *fit, const double *terms, double value);

/* Writes one coefficient for each term. It cannot fail, however few observations there are. */
void fit_solve(Fit fit, double *coefficients);

#endif
