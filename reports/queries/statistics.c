#include "reports/queries/statistics.h"

#include <math.h>

#define Z_95 1.959963984540054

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

/* What is left of the squares may be rounding alone, which is no spread. */
static double spread(double squares, double explained, int64_t freedom)
{
    if (freedom < 1)
        return NAN;
    return squares - explained > 1e-12 * squares ? sqrt((squares - explained) / (double)freedom)
                                                 : 0;
}

double statistics_sd(Moments moments)
{
    return spread(moments.squares, moments.total * statistics_mean(moments), moments.n - 1);
}

Capability statistics_capability(const ReadingSum *sum)
{
    Capability c = {.mean = statistics_mean(sum->all),
                    .sd = statistics_sd(sum->all),
                    .sd_within = spread(sum->all.squares, sum->lumped, sum->all.n - sum->groups)};
    /* fmin() passes over the side that has no limit. */
    const double room = fmin(sum->kind.max - c.mean, c.mean - sum->kind.min);
    c.cpk = c.sd_within > 0 ? room / (3 * c.sd_within) : NAN;
    c.ppk = c.sd > 0 ? room / (3 * c.sd) : NAN;
    return c;
}

uint32_t statistics_rules(const double *points, size_t count)
{
    static const struct {
        size_t needed, among;
        double beyond;
    } rules[] = {{1, 1, 3}, {2, 3, 2}, {4, 5, 1}, {8, 8, 0}};
    const double last = points[count - 1], side = last < 0 ? -1 : 1;
    uint32_t broken = 0;
    for (size_t r = 0; r < G_N_ELEMENTS(rules); r++) {
        size_t out = 0;
        for (size_t back = 1; back <= rules[r].among && back <= count; back++)
            out += side * points[count - back] > rules[r].beyond;
        broken |= (uint32_t)(out >= rules[r].needed && side * last > rules[r].beyond) << r;
    }
    return broken;
}
