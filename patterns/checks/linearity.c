#include "patterns/checks/linearity.h"

#include <math.h>

/* The spill on a lit and an unlit neighbour together must exceed this share of a lit pixel's light,
 * plus this many standard errors. Less is lost in the noise. Both were tuned on simulated
 * photographs. */
#define MIN_SPILL 0.012
#define MIN_STANDARD_ERRORS 4

double linearity_measure(const Cells *cells, const Photo *scatter, Plane expected, Plane level)
{
    static const double spreads[] = {1e3, 1e3, 1e3, 1e3};
    const Zone *zone = &cells->zones[cells->zone_count - 1];
    const int32_t width = expected.width;
    g_auto(Plane) seen = cells_read(cells, scatter);
    double lit_count = 0, sum = 0, squares = 0;
    /* The terms are the black level, a pixel's own light, and the spill on a lit and an unlit
     * pixel. */
    Fit fit = fit_start(4, spreads);
    for (int32_t i = (zone->first + 1) * width; i < (zone->first + zone->rows - 1) * width; i++) {
        const float *sent = expected.at + i;
        const double lit = sent[0], neighbours = sent[-1] + sent[1] + sent[-width] + sent[width];
        const double light = seen.at[i] / level.at[i];
        if (i % width == 0 || i % width == width - 1)
            continue;
        fit_add(&fit, (const double[]){1, lit, lit * neighbours, (1 - lit) * neighbours}, light);
        lit_count += lit;
        sum += lit * light;
        squares += lit * light * light;
    }
    double found[4];
    fit_solve(fit, found);
    const double on_lit = found[2], on_unlit = fmax(found[3], 1e-4);
    /* The number of lit neighbours has a variance of 1. */
    const double standard_error = sqrt(squares - sum * sum / lit_count) / lit_count;
    if (on_lit + on_unlit > MIN_SPILL * found[1] + MIN_STANDARD_ERRORS * standard_error)
        return on_lit / on_unlit;
    return NAN;
}
