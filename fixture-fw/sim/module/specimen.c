#include "fixture-fw/sim/module/specimen.h"

#include <math.h>
#include <string.h>

static double typical(const Figures *limit, Measure measure, GRand *chance)
{
    if (limit->max > limit->min)
        return limit->min + (limit->max - limit->min) * g_rand_double_range(chance, 0.4, 0.6);
    const double spread = g_rand_double_range(chance, 0.97, 1.03);
    if (!isnan(limit->typ))
        return limit->typ * spread;
    if (!isnan(limit->max))
        return limit->max / 3 * spread;
    return (measure == MEASURE_IDD ? 210e-6 : 1e-6) * spread; /* a bare chip's */
}

static bool inject(Specimen *specimen, const char *fault, GError **error)
{
    static const char *const names[] = {"empty", "dead", "vcc-short", "dead-monitor", NULL};
    bool *const flags[] = {&specimen->empty, &specimen->dead, &specimen->vcc_short,
                           &specimen->dead_monitor};
    g_auto(GStrv) words = g_strsplit(fault, "=", 2);
    const int flag = name_index(names, fault);
    const int measure = words[0] && words[1] ? name_index(measure_names, words[0]) : -1;
    if (flag >= 0) {
        *flags[flag] = true;
        return true;
    }
    const bool known = measure >= 0 && measure <= MEASURE_POWER;
    g_autofree char *cause = known ? quantity_parse(words[1], "", &specimen->truth[measure]) : NULL;
    if (known && !cause)
        return true;
    g_set_error(error, CONFIG_ERROR, 0,
                "the bench has no fault '%s'; it has empty, dead, vcc-short, dead-monitor, and an "
                "electrical measurement in SI units, such as ibat=0.033",
                fault);
    return false;
}

bool specimen_make(Specimen *specimen, const Part *part, const char *const *faults, GRand *chance,
                   GError **error)
{
    *specimen = (Specimen){0};
    for (int mode = 0; mode < MODES; mode++) {
        for (int m = 0; m <= MEASURE_POWER; m++) {
            if (part->modes[mode].measured[m])
                specimen->truth[m] = typical(&part->modes[mode].limits[m], m, chance);
        }
    }
    for (size_t i = 0; faults[i]; i++) {
        if (!inject(specimen, faults[i], error))
            return false;
    }
    double *truth = specimen->truth;
    if (truth[MEASURE_POWER] > 0)
        truth[MEASURE_ICC] = (truth[MEASURE_POWER] - truth[MEASURE_IDD] * part->vdd.set) /
                             part->modes[MODE_EXTERNAL].supply.set;
    return true;
}
