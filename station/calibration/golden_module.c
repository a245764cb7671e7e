#include "station/calibration/golden_module.h"

#include "reports/records/json.h"
#include "reports/text/format.h"
#include "station/sim/sim_rig.h"
#include "station/unit/range_check.h"

#include <math.h>

#define CURRENT_WITHIN_A                                                                           \
    5e-7 /* besides the share, since sleep currents follow the room's warmth                       \
          */
#define COLOUR_WITHIN 0.01

static const Reading *find_reading(const Unit *unit, int mode, int measure)
{
    for (const Reading *r = unit->readings; r < unit->readings + unit->reading_count; r++) {
        if ((int)r->mode == mode && (int)r->measure == measure)
            return r;
    }
    return NULL;
}

/* Returns how far a reading may be from `first`, the golden module's first reading. */
static double tolerance_of(Measure measure, double first, double share)
{
    const Quantity quantity = measure_table[measure].quantity;
    if (quantity == QUANTITY_CHROMATICITY)
        return COLOUR_WITHIN;
    return share * fabs(first) + (quantity == QUANTITY_CURRENT ? CURRENT_WITHIN_A : 0);
}

static void compare(const Unit *unit, const json_t *first, double share, GString *differences)
{
    const char *name = "", *mode = "";
    double was = NAN;
    json_unpack((json_t *)first, "{ss ss sF}", "name", &name, "mode", &mode, "value", &was);
    const int measure = name_index(measure_names(), name);
    const Reading *r = find_reading(unit, name_index(mode_names, mode), measure);
    if (measure < 0 || measure_is_supply(measure) ||
        (r && fabs(r->value - was) <= tolerance_of(measure, was, share)))
        return;
    g_autofree char *now = r ? format_value(measure, r->value) : g_strdup("not read"),
                    *before = format_value(measure, was);
    g_string_append_printf(differences, "%s%s (%s) is %s, and was %s", differences->len ? "; " : "",
                           name, mode, now, before);
}

/* The supplies' voltages do not count, since a first test from an earlier release has none. */
static bool lacks_readings(const json_t *first, const Unit *unit)
{
    const json_t *readings = json_object_get(first, "measurements");
    int64_t lacking = 0;
    for (uint32_t i = 0; i < unit->reading_count; i++)
        lacking += !measure_is_supply(unit->readings[i].measure);
    for (size_t i = 0; i < json_array_size(readings); i++) {
        const char *name = json_string_value(json_object_get(json_array_get(readings, i), "name"));
        lacking -= !measure_is_supply(name_index(measure_names(), name ? name : ""));
    }
    return lacking > 0;
}

/* A range that misreads stops a unit's test early, and it is just what this check is to find. */
static bool misreads(Rig *rig)
{
    double off_share = 0;
    return rig->open && fixture_do(&rig->fixture, MSG_CLEAR, -1, NULL) &&
           !range_check_run(rig, &off_share, NULL) && off_share > 0;
}

bool golden_module_test(Store *store, Rig *rig, bool setting, const char *name,
                        const char *const *faults, Golden *entry, GError **error)
{
    const bool simulated = settings_simulated(&rig->settings);
    g_autofree char *reference = golden_reference(store, rig->part.name, setting ? NULL : error);
    json_auto_t *first = reference ? json_loads(reference, 0, NULL) : NULL;
    if (first && json_is_true(json_object_get(first, "simulated")) != simulated)
        return input_error(error, "the golden module of %s is %s, and this fixture is not",
                           rig->part.name, simulated ? "real" : "simulated");
    if ((!setting && !reference) || !record_check_text("operator", name, RECORD_TEXT, error) ||
        (simulated && !sim_load_module(rig, 1, faults, error)))
        return false;
    g_auto(Unit) unit = {0};
    rig->golden_overdue = false;
    sequence_run(rig, &(Operator){.name = name}, &unit);
    const bool cut_short = unit.verdict == VERDICT_RETEST;
    if (cut_short && (setting || !misreads(rig)))
        return device_fail(error, "%s", unit.cause);
    language_suspend(true);
    g_autofree char *outcome = format_outcome(&unit);
    g_autoptr(GString) differences = g_string_new(unit.verdict == VERDICT_FAIL ? outcome : "");
    if (cut_short)
        g_string_assign(differences, unit.cause);
    json_auto_t *json = json_of_unit(&unit);
    for (size_t i = 0; !cut_short && i < json_array_size(json_object_get(first, "measurements"));
         i++)
        compare(&unit, json_array_get(json_object_get(first, "measurements"), i),
                rig->settings.assurance.golden_within, differences);
    language_suspend(false);
    if (setting && unit.verdict == VERDICT_FAIL)
        return input_error(error, "this module fails, so it cannot be the golden one: %s", outcome);
    if (setting && differences->len)
        return input_error(error, "%s; if this is another module, run 'oledqc golden retire' first",
                           differences->str);
    if (!setting && !differences->len && lacks_readings(first, &unit))
        return device_fail(
            error,
            "its first test lacks readings that the station now takes; run 'oledqc golden set'");
    g_autofree char *text = json_as_text(json, false);
    *entry = (Golden){.outcome = setting            ? GOLDEN_REFERENCE
                                 : differences->len ? GOLDEN_FAILED
                                                    : GOLDEN_PASSED};
    g_strlcpy(entry->part, rig->part.name, sizeof entry->part);
    g_strlcpy(entry->time, unit.tested, sizeof entry->time);
    g_strlcpy(entry->operator_name, name, sizeof entry->operator_name);
    record_set_text(entry->text, sizeof entry->text, differences->str);
    return golden_add(store, entry, text, simulated, error);
}
