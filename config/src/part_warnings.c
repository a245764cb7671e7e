#include "config/src/part_warnings.h"

#include <math.h>
#include <string.h>

static void check_currents(const PartMode *mode, SupplyMode which, GPtrArray *warnings)
{
    static const Measure currents[MODES][4] = {
        [MODE_PUMP] = {MEASURE_IDD, MEASURE_IBAT, MEASURE_IDD_SLEEP, MEASURE_IBAT_SLEEP},
        [MODE_EXTERNAL] = {MEASURE_IDD, MEASURE_ICC, MEASURE_IDD_SLEEP, MEASURE_ICC_SLEEP}};
    for (size_t i = 0; i < G_N_ELEMENTS(currents[which]); i++) {
        const Measure current = currents[which][i];
        if (mode->measured[current] && !isnan(mode->limits[current].max))
            continue;
        g_ptr_array_add(
            warnings,
            g_strdup_printf("%s in [%s] %s; give it a generous max, marked Choice",
                            measure_table[current].name, mode_names[which],
                            mode->measured[current] ? "has no limit" : "is not measured"));
    }
}

/* A corner has two edges, so its chips have no direction. */
static bool lacks_direction(const CosmeticRule *rule)
{
    return !rule->along_edge && cosmetic_rule_needs(rule, SIZE_LENGTH) &&
           strstr(rule->name, "chip") && !strstr(rule->name, "corner");
}

GStrv part_warnings(const Part *part)
{
    GPtrArray *warnings = g_ptr_array_new();
    for (int mode = 0; mode < MODES; mode++) {
        if (part->modes[mode].present)
            check_currents(&part->modes[mode], mode, warnings);
    }
    for (uint32_t i = 0; i < part->cosmetic_count; i++) {
        if (lacks_direction(&part->cosmetic[i]))
            g_ptr_array_add(warnings,
                            g_strdup_printf("%s in [cosmetic] gives its sizes no direction; add "
                                            "'" COSMETIC_ALONG_EDGE "' if they have one",
                                            part->cosmetic[i].name));
    }
    g_ptr_array_add(warnings, NULL);
    return (GStrv)g_ptr_array_free(warnings, FALSE);
}
