#include "reports/queries/anova.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stddef.h>

/* An interaction whose p-value is above this is not significant, and is pooled with the error. */
#define POOL_ABOVE_P 0.25
/* As a unit or an operator, this stands for all of them. */
#define ANY UINT32_MAX

/* Returns the mean of the chosen values, less the study's first value. That offset keeps the sums
 * of squares precise. */
static double mean_of(const AnovaStudy *study, uint32_t unit, uint32_t person)
{
    double sum = 0, count = 0;
    for (uint32_t u = unit == ANY ? 0 : unit; u < (unit == ANY ? study->units : unit + 1); u++) {
        for (uint32_t p = person == ANY ? 0 : person;
             p < (person == ANY ? study->operators : person + 1); p++) {
            for (uint32_t t = 0; t < study->trials; t++, count++)
                sum += study->values[((size_t)u * study->operators + p) * study->trials + t] -
                       study->values[0];
        }
    }
    return sum / count;
}

/* Returns the p-value of a mean square against the error's. With no error, any effect is
 * certain. */
static double f_test(double effect, double effect_freedom, double error, double error_freedom)
{
    if (error > 0)
        return gsl_cdf_fdist_Q(effect / error, effect_freedom, error_freedom);
    return effect > 0 ? 0 : 1;
}

/* As in the AIAG manual, there are n units, k operators and r trials. */
Anova anova_of(const AnovaStudy *study)
{
    const double n = study->units, k = study->operators, r = study->trials,
                 grand = mean_of(study, ANY, ANY);
    double ss_units = 0, ss_operators = 0, ss_interaction = 0, ss_error = 0;
    for (uint32_t p = 0; p < study->operators; p++) {
        const double person = mean_of(study, ANY, p);
        ss_operators += n * r * pow(person - grand, 2);
        for (uint32_t u = 0; u < study->units; u++) {
            const double unit = mean_of(study, u, ANY), cell = mean_of(study, u, p);
            ss_units += r * pow(unit - grand, 2);
            ss_interaction += r * pow(cell - unit - person + grand, 2);
            for (uint32_t t = 0; t < study->trials; t++)
                ss_error +=
                    pow(study->values[((size_t)u * study->operators + p) * study->trials + t] -
                            study->values[0] - cell,
                        2);
        }
    }
    const double interaction_freedom = (n - 1) * (k - 1), error_freedom = n * k * (r - 1);
    double interaction = ss_interaction / interaction_freedom, error = ss_error / error_freedom;
    Anova anova = {.interaction_p =
                       k < 2 ? NAN
                             : f_test(interaction, interaction_freedom, error, error_freedom)};
    if (!(anova.interaction_p <= POOL_ABOVE_P))
        interaction = error = (ss_interaction + ss_error) / (interaction_freedom + error_freedom);
    const double operator_variance =
        k < 2 ? 0 : fmax(0, (ss_operators / (k - 1) - interaction) / (n * r));
    anova.repeatability = sqrt(error);
    anova.reproducibility = sqrt(operator_variance + fmax(0, (interaction - error) / r));
    anova.gauge = hypot(anova.repeatability, anova.reproducibility);
    anova.units = sqrt(fmax(0, (ss_units / (n - 1) - interaction) / (k * r)));
    anova.total = hypot(anova.gauge, anova.units);
    return anova;
}
