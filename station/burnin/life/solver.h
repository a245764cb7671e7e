/* Nonlinear least squares, by GSL's Levenberg-Marquardt. */
#ifndef STATION_BURNIN_LIFE_SOLVER_H
#define STATION_BURNIN_LIFE_SOLVER_H

#include <stdbool.h>
#include <stddef.h>

#define SOLVER_MAX_PARAMETERS 8 /* parameters */

typedef struct {
    void (*residuals)(const double *parameters, double *residuals, void *user);
    void *user;
    size_t count, parameters;
} Problem;

/* Improves `values` in place. `errors`, unless it is NULL, gets their standard errors, which are
 * infinite for what the data does not determine. False when it finds no minimum. */
bool solver_run(const Problem *problem, double *values, double *errors);

#endif
