#include "patterns/image/fit.h"

#include <gsl/gsl_linalg.h>

Fit fit_start(int32_t terms, const double *spreads)
{
    Fit fit = {.terms = terms};
    for (int32_t i = 0; i < terms; i++)
        fit.normal[i * terms + i] = 1 / (spreads[i] * spreads[i]);
    return fit;
}

void fit_add(Fit *fit, const double *terms, double value)
{
    for (int32_t i = 0; i < fit->terms; i++) {
        fit->right[i] += terms[i] * value;
        for (int32_t j = 0; j <= i; j++)
            fit->normal[i * fit->terms + j] += terms[i] * terms[j];
    }
}

/* The prior keeps the matrix positive definite, so the decomposition cannot fail. */
void fit_solve(Fit fit, double *coefficients)
{
    gsl_matrix_view normal = gsl_matrix_view_array(fit.normal, fit.terms, fit.terms);
    gsl_vector_view right = gsl_vector_view_array(fit.right, fit.terms);
    gsl_vector_view solution = gsl_vector_view_array(coefficients, fit.terms);
    gsl_linalg_cholesky_decomp1(&normal.matrix);
    gsl_linalg_cholesky_solve(&normal.matrix, &right.vector, &solution.vector);
}
