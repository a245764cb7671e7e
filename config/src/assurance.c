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

char *assurance_take_entry(Assurance *assurance, const char *name, const char *value)
{
    static const char *const policies[] = {"warn", "block", NULL};
    static const char *const no_yes[] = {"no", "yes", NULL};
    const struct {
        const char *name, *unit;
        double *field, max;
    } keys[] = {
        {.name = "[calibration] valid_days",
         .unit = "",
         .field = &assurance->valid_days,
         .max = 3660},
        {.name = "[calibration] shift",
         .unit = "s",
         .field = &assurance->shift_s,
         .max = 31 * 86400},
        {.name = "[calibration] golden_within",
         .unit = "%",
         .field = &assurance->golden_within,
         .max = 0.5},
        {.name = "[guard] current", .unit = "%", .field = &assurance->current_share, .max = 0.5},
        {.name = "[guard] current_floor", .unit = "A", .field = &assurance->current_a, .max = 1e-3},
        {.name = "[guard] voltage", .unit = "%", .field = &assurance->voltage_share, .max = 0.5},
        {.name = "[guard] luminance",
         .unit = "%",
         .field = &assurance->luminance_share,
         .max = 0.5},
        {.name = "[guard] colour", .unit = "", .field = &assurance->colour, .max = 0.1}};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (strcmp(name, keys[i].name) != 0)
            continue;
        char *cause = quantity_parse(value, keys[i].unit, keys[i].field);
        if (cause || *keys[i].field <= keys[i].max)
            return cause;
        return g_strdup_printf("'%s' is out of range", value);
    }
    if (strcmp(name, "[calibration] overdue") == 0)
        return name_parse(value, policies, &assurance->blocks);
    if (strcmp(name, "[calibration] golden_overdue") == 0)
        return name_parse(value, policies, &assurance->golden_blocks);
    if (strcmp(name, "[guard] bands") == 0)
        return name_parse(value, no_yes, &assurance->guarded);
    return g_strdup_printf("unknown key %s", name);
}

double assurance_band(const Assurance *assurance, Measure measure, double limit)
{
    if (!assurance->guarded)
        return 0;
    switch (measure_table[measure].quantity) {
    case QUANTITY_CURRENT:
        return assurance->current_share * limit + assurance->current_a;
    case QUANTITY_VOLTAGE:
        return assurance->voltage_share * limit;
    case QUANTITY_POWER:
        return assurance->current_share * limit;
    case QUANTITY_LUMINANCE:
        return assurance->luminance_share * limit;
    case QUANTITY_CHROMATICITY:
        return assurance->colour;
    case QUANTITY_RATIO:
        return 0;
    }
    return 0;
}
