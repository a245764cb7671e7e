/* Draws the figures of the fixture's components from the ranges in their datasheets. */
#ifndef FIXTURE_FW_SIM_TOLERANCE_H
#define FIXTURE_FW_SIM_TOLERANCE_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    GRand *rng;
    bool corner; /* Every figure lies at one end of its range. */
} Tolerance;

/* Returns a figure from `low` to `high`. */
static inline double tolerance_draw(Tolerance tolerance, double low, double high)
{
    if (tolerance.corner)
        return g_rand_boolean(tolerance.rng) ? high : low;
    return g_rand_double_range(tolerance.rng, low, high);
}

/* Returns a factor that is within `share` of 1. */
static inline double tolerance_factor(Tolerance tolerance, double share)
{
    return tolerance_draw(tolerance, 1 - share, 1 + share);
}

#endif
