#include "station/calibration/golden_module.h"

#include "reports/records/json.h"
#include "reports/text/format.h"
#include "station/sim/sim_rig.h"
#include "station/unit/range_check.h"

#include <math.h>

/* A current may differ by this much in addition to [calibration] golden_within, because sleep
 * currents follow the room's temperature. The figure is our own choice. */
#define CURRENT_WITHIN_A 5e-7
/* A CIE coordinate may differ by this much. It is twice the default guard band. */
#define COLOUR_WITHIN 0.01
/* The seed of the bench's golden module. */
#define SIM_GOLDEN_SEED 1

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

/* The supplies say nothing about the module. The glass's figures are the worst of many noisy
 * values, or only a bound, so they do not repeat within a few per cent. A reference from an earlier
 * release has neither. */
static bool is_compared(int measure)
{
    return measure >= 0 && !measure_is_supply(measure) && !measure_is_of_glass(measure);
}

/* Appends to `differences` if the unit lacks one reading of the reference, or is too far from
 * it. */
static void compare_reading(const Unit *unit, const json_t *first, double share,
                            GString *differences)
{
    const char *name = "", *mode = "";
    double was = NAN;
    json_unpack((json_t *)first, "{ss ss sF}", "name", &name, "mode", &mode, "value", &was);
    const int measure = name_index(measure_names(), name);
    const Reading *r = find_reading(unit, name_index(mode_names, mode), measure);
    if (!is_compared(measure) || (r && fabs(r->value - was) <= tolerance_of(measure, was, share)))
        return;
    g_autofree char *now = r ? format_value(measure, r->value) : g_strdup("not read"),
                    *before = format_value(measure, was);
    g_string_append_printf(differences, "%s%s (%s) is %s, and was %s", differences->len ? "; " : "",
                           name, mode, now, before);
}

/* Returns whether the reference has fewer readings to compare than this test. */
static bool lacks_readings(const json_t *first, const Unit *unit)
{
    const json_t *readings = json_object_get(first, "measurements");
    uint32_t now = 0, before = 0;
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        if (is_compared(unit->readings[i].measure))
            now++;
    }
    for (size_t i = 0; i < json_array_size(readings); i++) {
        const char *name = json_string_value(json_object_get(json_array_get(readings, i), "name"));
        if (is_compared(name_index(measure_names(), name ? name : "")))
            before++;
    }
    return before < now;
}

/* A range that misreads stops a test early. The golden check exists to find just that, so it counts
 * as a failed check and not as trouble. */
static bool range_misreads(Rig *rig)
{
    double off_share = 0;
    if (!rig->open || !fixture_call_simple(&rig->fixture, MSG_CLEAR, -1, NULL))
        return false;
    return !range_check_run(rig, &off_share, NULL) && off_share > 0;
}

/* Returns a new text that says how this test differs from the reference `first`, which may be NULL.
 * The text is "" if it does not differ. It is stored, so call this with translation suspended. */
static char *list_differences(const Unit *unit, const json_t *first, double share)
{
    if (unit->verdict == VERDICT_RETEST)
        return g_strdup(unit->cause);
    g_autofree char *outcome = format_outcome(unit);
    GString *differences = g_string_new(unit->verdict == VERDICT_FAIL ? outcome : "");
    const json_t *readings = json_object_get(first, "measurements");
    for (size_t i = 0; i < json_array_size(readings); i++)
        compare_reading(unit, json_array_get(readings, i), share, differences);
    return g_string_free(differences, FALSE);
}

static bool store_entry(Store *store, const Unit *unit, const char *differences, GoldenEntry *entry,
                        GError **error)
{
    language_suspend(true);
    json_auto_t *json = json_of_unit(unit);
    language_suspend(false);
    g_autofree char *text = json_as_text(json, false);
    g_strlcpy(entry->part, unit->part, sizeof entry->part);
    g_strlcpy(entry->time, unit->tested, sizeof entry->time);
    g_strlcpy(entry->operator_name, unit->operator_name, sizeof entry->operator_name);
    record_set_text(entry->text, sizeof entry->text, differences);
    return golden_add(store, entry, text, unit->simulated, error);
}

bool golden_module_test(Store *store, Rig *rig, bool setting, const char *name,
                        const char *const *faults, GoldenEntry *entry, GError **error)
{
    const bool simulated = settings_simulated(&rig->settings);
    g_autofree char *reference = golden_reference(store, rig->part.name, setting ? NULL : error);
    if (!setting && !reference)
        return false;
    json_auto_t *first = reference ? json_loads(reference, 0, NULL) : NULL;
    if (first && json_is_true(json_object_get(first, "simulated")) != simulated)
        return input_error(error, "the golden module of %s is %s, and this fixture is not",
                           rig->part.name, simulated ? "real" : "simulated");
    if (!record_check_text("operator", name, RECORD_TEXT, error))
        return false;
    if (simulated && !sim_load_module(rig, SIM_GOLDEN_SEED, faults, error))
        return false;

    g_auto(Unit) unit = {0};
    rig->golden_overdue = false;
    sequence_run(rig, &(Operator){.name = name}, &unit);
    if (unit.verdict == VERDICT_RETEST && (setting || !range_misreads(rig)))
        return device_fail(error, "%s", unit.cause);
    language_suspend(true);
    g_autofree char *outcome = format_outcome(&unit);
    g_autofree char *differences =
        list_differences(&unit, first, rig->settings.assurance.golden_within);
    language_suspend(false);

    if (setting && unit.verdict == VERDICT_FAIL)
        return input_error(error, "this module fails, so it cannot be the golden one: %s", outcome);
    if (setting && *differences)
        return input_error(error, "%s; if this is another module, run 'oledqc golden retire' first",
                           differences);
    if (!setting && !*differences && lacks_readings(first, &unit))
        return device_fail(
            error,
            "its first test lacks readings that the station now takes; run 'oledqc golden set'");
    *entry = (GoldenEntry){.outcome = GOLDEN_REFERENCE};
    if (!setting)
        entry->outcome = *differences ? GOLDEN_FAILED : GOLDEN_PASSED;
    return store_entry(store, &unit, differences, entry, error);
}
