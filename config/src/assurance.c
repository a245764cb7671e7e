#include "config/src/assurance.h"

#include "config/src/figures.h"

#include <glib.h>
#include <string.h>

/* docs/calibration.md says where the bands come from. */
Assurance assurance_defaults(void)
{
    return (Assurance){.valid_days = 365,
                       .shift_s = 8 * 3600,
                       .golden_within = 0.05,
                       .current_share = 0.026,
                       .current_a = 1e-7,
                       .voltage_share = 0.002,
                       .luminance_share = 0.05,
                       .colour = 0.005};
}

char *assurance_take_entry(Assurance *a, const char *name, const char *value)
{
    static const char *const policies[] = {"warn", "block", NULL}, *const no_yes[] = {"no", "yes",
                                                                                      NULL};
    const struct {
        const char *name, *unit;
        double *field, most;
    } keys[] = {{"[calibration] valid_days", "", &a->valid_days, 3660},
                {"[calibration] shift", "s", &a->shift_s, 31 * 86400},
                {"[calibration] golden_within", "%", &a->golden_within, 0.5},
                {"[guard] current", "%", &a->current_share, 0.5},
                {"[guard] current_floor", "A", &a->current_a, 1e-3},
                {"[guard] voltage", "%", &a->voltage_share, 0.5},
                {"[guard] luminance", "%", &a->luminance_share, 0.5},
                {"[guard] colour", "", &a->colour, 0.1}};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (strcmp(name, keys[i].name) != 0)
            continue;
        char *cause = quantity_parse(value, keys[i].unit, keys[i].field);
        return cause || *keys[i].field <= keys[i].most
                   ? cause
                   : g_strdup_printf("'%s' is out of range", value);
    }
    if (strcmp(name, "[calibration] overdue") == 0)
        return name_parse(value, policies, &a->blocks);
    if (strcmp(name, "[calibration] golden_overdue") == 0)
        return name_parse(value, policies, &a->golden_blocks);
    return strcmp(name, "[guard] bands") == 0 ? name_parse(value, no_yes, &a->guarded)
                                              : g_strdup_printf("unknown key %s", name);
}

double assurance_band(const Assurance *a, Measure measure, double limit)
{
    if (!a->guarded)
        return 0;
    switch (measure_table[measure].quantity) {
    case QUANTITY_CURRENT:
        return a->current_share * limit + a->current_a;
    case QUANTITY_VOLTAGE:
        return a->voltage_share * limit;
    case QUANTITY_POWER:
        return a->current_share * limit;
    case QUANTITY_LUMINANCE:
        return a->luminance_share * limit;
    case QUANTITY_CHROMATICITY:
        return a->colour;
    }
    return 0;
}
