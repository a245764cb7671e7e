#include "station/burnin/test_results.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

static const char *text_of(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static bool is_of_polarizer(const Part *part, const char *note)
{
    g_auto(GStrv) names = g_strsplit_set(part->endurance.polarizer_defects, ", ", -1),
                  words = g_strsplit(note, " ", 2);
    return words[0] && name_index((const char *const *)names, words[0]) >= 0;
}

/* A burn-in must leave a module fit to ship. Other stress may dim it, which its drift judges, and a
 * lifetime run may wear its checkerboard in. */
static bool counts(const RunTests *run, Moment moment, const json_t *defect)
{
    const int kind = name_index(defect_names(), text_of(defect, "kind"));
    const bool worn = moment == MOMENT_AFTER;
    if (run->profile->kind == PROFILE_BURN_IN)
        return true;
    if (kind == DEFECT_COSMETIC)
        return run->part->endurance.cosmetic &&
               !(worn && run->profile->polarizer_ignored &&
                 is_of_polarizer(run->part, text_of(defect, "note")));
    const bool of_age = kind == DEFECT_COLOUR || kind == DEFECT_DARKER_PIXEL ||
                        kind == DEFECT_UN_UNIFORM || kind == DEFECT_SPOT;
    return !worn ||
           !(kind == DEFECT_LUMINANCE || (of_age && run->profile->kind == PROFILE_LIFETIME));
}

static char *describe(Moment moment, const json_t *defect)
{
    static const char *const places[] = {"row", "col"};
    GString *words = g_string_new(moment == MOMENT_BEFORE ? "first test: " : "last test: ");
    g_string_append(words, text_of(defect, "kind"));
    for (int i = 0; i < 2; i++) {
        if (json_object_get(defect, places[i]))
            g_string_append_printf(words, ", %s %d", places[i],
                                   (int)json_integer_value(json_object_get(defect, places[i])));
    }
    if (*text_of(defect, "note"))
        g_string_append_printf(words, " (%s)", text_of(defect, "note"));
    return g_string_free(words, FALSE);
}

void test_results_add_defect(GString *defects, const char *more)
{
    if (!strstr(defects->str, more))
        g_string_append_printf(defects, "%s%s", defects->len ? "; " : "", more);
}

/* A check is required if what it finds can count. */
static bool requires_check(const RunTests *run, Check check)
{
    switch (check) {
    case CHECK_LUMINANCE:
        return part_has_limit(run->part, MEASURE_LUMINANCE);
    case CHECK_COLOUR:
        return part_has_limit(run->part, MEASURE_CIE_X) || part_has_limit(run->part, MEASURE_CIE_Y);
    case CHECK_COSMETIC:
        return run->profile->kind == PROFILE_BURN_IN || run->part->endurance.cosmetic;
    default:
        return true;
    }
}

static void read_judged(const RunTests *run, const json_t *attempt, TestResults *t)
{
    const json_t *readings = json_object_get(attempt, "measurements"),
                 *missed = json_object_get(attempt, "not_checked");
    for (size_t n = 0; n < json_array_size(readings); n++) {
        const json_t *r = json_array_get(readings, n);
        const int mode = name_index(mode_names, text_of(r, "mode")),
                  measure = name_index(measure_names(), text_of(r, "name"));
        if (mode >= 0 && measure >= 0)
            t->values[mode][measure] = json_number_value(json_object_get(r, "value"));
    }
    for (size_t n = 0; n < json_array_size(missed); n++) {
        const char *name = json_string_value(json_array_get(missed, n));
        const int check = name ? name_index(check_names, name) : -1;
        if (check >= 0 && requires_check(run, check))
            t->not_checked |= 1U << check;
    }
    record_set_text(t->unfinished, sizeof t->unfinished, text_of(attempt, "cause"));
}

TestResults test_results_gather(const RunTests *run, uint32_t unit, Moment moment, GString *defects)
{
    TestResults t = {.not_checked = 0};
    for (int i = 0; i < MODES * MEASURES; i++)
        t.values[i / MEASURES][i % MEASURES] = NAN;
    for (guint i = 0; i < run->tests->len; i++) {
        const RunTest *test = &g_array_index(run->tests, RunTest, i);
        if (test->unit != unit || test->moment != moment)
            continue;
        json_auto_t *json = json_loads(test->json, 0, NULL);
        const json_t *list = json_object_get(json, "defects");
        for (size_t n = 0; n < json_array_size(list); n++) {
            const json_t *defect = json_array_get(list, n);
            g_autofree char *words = describe(moment, defect);
            if (counts(run, moment, defect))
                test_results_add_defect(defects, words);
        }
        if (test->verdict != VERDICT_RETEST)
            read_judged(run, json, &t);
    }
    return t;
}

void test_results_measure_drift(const TestResults *first, const TestResults *last, RunUnit *unit)
{
    unit->luminance_kept = unit->current_change = NAN;
    for (int mode = 0; mode < MODES; mode++) {
        unit->luminance_kept =
            fmin(unit->luminance_kept,
                 last->values[mode][MEASURE_LUMINANCE] / first->values[mode][MEASURE_LUMINANCE]);
        for (int current = 0; current < MEASURES; current++) {
            if (!measure_table[current].tracks_current_change)
                continue;
            const double change = last->values[mode][current] / first->values[mode][current] - 1;
            if (!isnan(change) && !(fabs(change) <= fabs(unit->current_change)))
                unit->current_change = change;
        }
    }
}

void test_results_judge_drift(const RunTests *run, const RunUnit *unit, GString *defects)
{
    const Endurance *endurance = &run->part->endurance;
    g_autofree char *dimmed = g_strdup_printf("luminance fell to %.0f %% of the first",
                                              100 * unit->luminance_kept),
                    *drifted = g_strdup_printf("a current changed by %+.0f %%",
                                               100 * unit->current_change);
    if (unit->luminance_kept < endurance->luminance_kept && run->profile->kind != PROFILE_LIFETIME)
        test_results_add_defect(defects, dimmed);
    if (fabs(unit->current_change) > endurance->current_within)
        test_results_add_defect(defects, drifted);
}

bool test_results_fail(const RunTests *run, uint32_t unit)
{
    g_autoptr(GString) defects = g_string_new("");
    const TestResults first = test_results_gather(run, unit, MOMENT_BEFORE, defects),
                      last = test_results_gather(run, unit, MOMENT_AFTER, defects);
    RunUnit drift = {.unit = unit};
    test_results_measure_drift(&first, &last, &drift);
    test_results_judge_drift(run, &drift, defects);
    return defects->len > 0;
}
