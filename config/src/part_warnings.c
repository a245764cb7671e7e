#include "config/src/part_warnings.h"

#include <math.h>
#include <string.h>

/* The templates mark each figure that the user must replace with this word. */
#define PLACEHOLDER_MARK "PLACEHOLDER"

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

static void check_absolute_maximum(const Part *part, WireRail rail, const char *key,
                                   const Figures *supply, GPtrArray *warnings)
{
    const ControllerInfo *controller = part_controller(part);
    const uint16_t max_mv = controller->absolute_max_mv[rail];
    if (lround(1e3 * supply->absolute) > max_mv)
        g_ptr_array_add(warnings,
                        g_strdup_printf("the absolute maximum of %s is above the %s's own, %g V",
                                        key, controller->name, max_mv / 1e3));
}

/* The file's author chooses a rule's name, so the name is only a hint that the rule is for chipped
 * glass. A corner has two edges, so a chip there has no direction. */
static bool lacks_direction(const CosmeticRule *rule)
{
    return !rule->along_edge && cosmetic_rule_needs(rule, SIZE_LENGTH) &&
           strstr(rule->name, "chip") && !strstr(rule->name, "corner");
}

GStrv part_warnings(const Part *part)
{
    GPtrArray *warnings = g_ptr_array_new();
    if (part->placeholders)
        g_ptr_array_add(warnings, g_strdup("its limits are placeholders, so it runs only on sim "
                                           "and sim-avr"));
    else if (strstr(part->text, PLACEHOLDER_MARK))
        g_ptr_array_add(warnings,
                        g_strdup("some lines are still marked " PLACEHOLDER_MARK
                                 "; enter the datasheet's figures, and delete the marks"));
    check_absolute_maximum(part, WIRE_VDD, "vdd", &part->vdd, warnings);
    check_absolute_maximum(part, WIRE_VBAT, "vbat", &part->modes[MODE_PUMP].supply, warnings);
    check_absolute_maximum(part, WIRE_VCC, "vcc", &part->modes[MODE_EXTERNAL].supply, warnings);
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
