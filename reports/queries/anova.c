#include "reports/queries/anova.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stddef.h>

#define POOL_ABOVE_P 0.25
#define ANY UINT32_MAX

/* Less the first value, which keeps the squares exact. */
static double mean_of(const Study *s, uint32_t unit, uint32_t person)
{
    double sum = 0, count = 0;
    for (uint32_t u = unit == ANY ? 0 : unit; u < (unit == ANY ? s->units : unit + 1); u++) {
        for (uint32_t p = person == ANY ? 0 : person;
             p < (person == ANY ? s->operators : person + 1); p++) {
            for (uint32_t t = 0; t < s->trials; t++, count++)
                sum += s->values[((size_t)u * s->operators + p) * s->trials + t] - s->values[0];
        }
    }
    return sum / count;
}

Anova anova_of(const Study *s)
{
    const double n = s->units, k = s->operators, r = s->trials, grand = mean_of(s, ANY, ANY);
    double of_units = 0, of_people = 0, of_both = 0, of_error = 0;
    for (uint32_t p = 0; p < s->operators; p++) {
        const double person = mean_of(s, ANY, p);
        of_people += n * r * pow(person - grand, 2);
        for (uint32_t u = 0; u < s->units; u++) {
            const double unit = mean_of(s, u, ANY), cell = mean_of(s, u, p);
            of_units += r * pow(unit - grand, 2);
            of_both += r * pow(cell - unit - person + grand, 2);
            for (uint32_t t = 0; t < s->trials; t++)
                of_error += pow(s->values[((size_t)u * s->operators + p) * s->trials + t] -
                                    s->values[0] - cell,
                                2);
        }
    }
    const double both_freedom = (n - 1) * (k - 1), error_freedom = n * k * (r - 1);
    double both = of_both / both_freedom, error = of_error / error_freedom;
    Anova a = {.interaction_p = k < 2 ? NAN
                                : error > 0
                                    ? gsl_cdf_fdist_Q(both / error, both_freedom, error_freedom)
                                    : !(both > 0)};
    if (!(a.interaction_p <= POOL_ABOVE_P))
        both = error = (of_both + of_error) / (both_freedom + error_freedom);
    const double people = k < 2 ? 0 : fmax(0, (of_people / (k - 1) - both) / (n * r));
    a.repeatability = sqrt(error);
    a.reproducibility = sqrt(people + fmax(0, (both - error) / r));
    a.gauge = hypot(a.repeatability, a.reproducibility);
    a.units = sqrt(fmax(0, (of_units / (n - 1) - both) / (k * r)));
    a.total = hypot(a.gauge, a.units);
    return a;
}
