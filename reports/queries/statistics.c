#include "reports/queries/statistics.h"

#include <math.h>

/* The normal quantile of a two-sided 95 % interval. */
#define Z_95 1.959963984540054
/* A remainder below this share of the sum of squares is only rounding error. */
#define ROUNDING_SHARE 1e-12

Share statistics_share(int64_t count, int64_t of)
{
    if (of == 0)
        return (Share){NAN, NAN, NAN};
    const double n = (double)of, p = (double)count / n, weight = Z_95 * Z_95 / n;
    const double centre = (p + weight / 2) / (1 + weight),
                 half = Z_95 * sqrt(p * (1 - p) / n + weight / (4 * n)) / (1 + weight);
    return (Share){p, count == 0 ? 0 : centre - half, count == of ? 1 : centre + half};
}

double statistics_mean(Moments moments)
{
    return moments.n > 0 ? moments.total / (double)moments.n : NAN;
}

/* Returns the standard deviation that remains when `explained` is taken from the sum of squares. */
static double residual_sd(double squares, double explained, int64_t freedom)
{
    if (freedom < 1)
        return NAN;
    return squares - explained > ROUNDING_SHARE * squares
               ? sqrt((squares - explained) / (double)freedom)
               : 0;
}

double statistics_sd(Moments moments)
{
    return residual_sd(moments.squares, moments.total * statistics_mean(moments), moments.n - 1);
}

/* Lower bounds that lie below the minimum, though no unit failed, show only what the instruments
 * cannot resolve. An index from them would blame the modules for that. */
static bool is_unresolved(const ReadingSum *sum)
{
    return measure_table[sum->kind.measure].is_lower_bound && sum->outside == 0 &&
           sum->least < sum->kind.min;
}

Capability statistics_capability(const ReadingSum *sum)
{
    Capability result = {.mean = statistics_mean(sum->all),
                         .sd = statistics_sd(sum->all),
                         .sd_within =
                             residual_sd(sum->all.squares, sum->lumped, sum->all.n - sum->groups)};
    /* fmin() ignores the NAN of a side that has no limit. */
    const double margin =
        is_unresolved(sum) ? NAN : fmin(sum->kind.max - result.mean, result.mean - sum->kind.min);
    result.cpk = result.sd_within > 0 ? margin / (3 * result.sd_within) : NAN;
    result.ppk = result.sd > 0 ? margin / (3 * result.sd) : NAN;
    return result;
}

uint32_t statistics_rules(const double *points, size_t count)
{
    /* A rule is broken if `needed` of the last `among` points lie more than `beyond` sigmas from
     * the centre, on the same side. */
    static const struct {
        size_t needed, among;
        double beyond;
    } rules[] = {{1, 1, 3}, {2, 3, 2}, {4, 5, 1}, {8, 8, 0}};
    const double last = points[count - 1], side = last < 0 ? -1 : 1;
    uint32_t broken = 0;
    for (size_t r = 0; r < G_N_ELEMENTS(rules); r++) {
        size_t out = 0;
        for (size_t back = 1; back <= rules[r].among && back <= count; back++) {
            if (side * points[count - back] > rules[r].beyond)
                out++;
        }
        if (out >= rules[r].needed && side * last > rules[r].beyond)
            broken |= 1U << r;
    }
    return broken;
}
