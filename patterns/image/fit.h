/* Linear least squares with a prior belief that each coefficient is near zero. */
#ifndef PATTERNS_IMAGE_FIT_H
#define PATTERNS_IMAGE_FIT_H

#include <stdint.h>

#define FIT_MAX_TERMS 11

typedef struct {
    int32_t terms;
    double normal[FIT_MAX_TERMS * FIT_MAX_TERMS], right[FIT_MAX_TERMS];
} Fit;

/* `spreads` says how large each coefficient may be, in errors of one observation. */
Fit fit_start(int32_t terms, const double *spreads);
void fit_add(Fit *fit, const double *terms, double value);
void fit_solve(Fit fit, double *coefficients);

#endif
