/* Judges a run's units by their full tests and their drift, and the run by its units. */
#include "reports/json.h"
#include "station/burnin/keeper.h"
#include "station/burnin/run_life.h"

#include <math.h>
#include <string.h>

/* One unit's attempts at one of its tests. */
typedef struct {
    double values[MODES][MEASURES];
} Tested;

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
static bool counts(const Keeper *k, Moment moment, const json_t *defect)
{
    const int kind = name_index(defect_names, text_of(defect, "kind"));
    const bool worn = moment == MOMENT_AFTER;
    if (k->profile.kind == PROFILE_BURN_IN)
        return true;
    if (kind == DEFECT_COSMETIC)
        return k->part.endurance.cosmetic && !(worn && k->profile.polarizer_ignored &&
                                               is_of_polarizer(&k->part, text_of(defect, "note")));
    const bool of_age = kind == DEFECT_COLOUR || kind == DEFECT_DARKER_PIXEL ||
                        kind == DEFECT_UN_UNIFORM || kind == DEFECT_SPOT;
    return !worn || !(kind == DEFECT_LUMINANCE || (of_age && k->profile.kind == PROFILE_LIFETIME));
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

static void add_words(GString *words, const char *more)
{
    if (!strstr(words->str, more))
        g_string_append_printf(words, "%s%s", words->len ? "; " : "", more);
}

/* Adds the defects that count to `defects`, in words. No retest washes out what an earlier attempt
 * proved. */
static Tested gather(const Keeper *k, const GArray *tests, uint32_t unit, Moment moment,
                     GString *defects)
{
    Tested t;
    for (int i = 0; i < MODES * MEASURES; i++)
        t.values[i / MEASURES][i % MEASURES] = NAN;
    for (guint i = 0; i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        json_auto_t *json =
            test->unit == unit && test->moment == moment ? json_loads(test->json, 0, NULL) : NULL;
        const json_t *list = json_object_get(json, "defects");
        for (size_t n = 0; n < json_array_size(list); n++) {
            const json_t *defect = json_array_get(list, n);
            g_autofree char *words = describe(moment, defect);
            if (counts(k, moment, defect))
                add_words(defects, words);
        }
        list = test->verdict == VERDICT_RETEST ? NULL : json_object_get(json, "measurements");
        for (size_t n = 0; n < json_array_size(list); n++) {
            const json_t *r = json_array_get(list, n);
            const int mode = name_index(mode_names, text_of(r, "mode")),
                      measure = name_index(measure_names, text_of(r, "name"));
            if (mode >= 0 && measure >= 0)
                t.values[mode][measure] = json_number_value(json_object_get(r, "value"));
        }
    }
    return t;
}

void verdict_of_first_tests(Keeper *k)
{
    g_autoptr(GArray) tests = run_list_tests(k->s->store, k->run.id, &k->failure);
    for (uint32_t i = 0; tests && i < k->run.pieces; i++) {
        RunUnit *unit = keeper_unit(k, i);
        g_autoptr(GString) defects = g_string_new("");
        unit->first_luminance = gather(k, tests, unit->unit, MOMENT_BEFORE, defects)
                                    .values[MODE_EXTERNAL][MEASURE_LUMINANCE];
        if (defects->len && unit->result == RESULT_OPEN)
            keeper_drop(k, unit, RESULT_FAIL, defects->str);
    }
    k->units_changed = true;
}

/* The worst of both supply modes. The rack's own sensor stands in where the tests read no
 * luminance. */
static void measure_drift(RunUnit *unit, const Tested *first, const Tested *last,
                          const GArray *readings)
{
    unit->luminance_kept = unit->current_change = NAN;
    for (int mode = 0; mode < MODES; mode++) {
        unit->luminance_kept =
            fmin(unit->luminance_kept,
                 last->values[mode][MEASURE_LUMINANCE] / first->values[mode][MEASURE_LUMINANCE]);
        for (int current = MEASURE_IDD; current <= MEASURE_IBAT; current++) {
            const double change = last->values[mode][current] / first->values[mode][current] - 1;
            if (!isnan(change) && !(fabs(change) <= fabs(unit->current_change)))
                unit->current_change = change;
        }
    }
    for (guint i = 0; i < readings->len && isnan(unit->luminance_kept); i++) {
        const RunReading *r = &g_array_index(readings, RunReading, i);
        unit->luminance_kept = r->unit == unit->unit && r->moment == MOMENT_AFTER ? r->light : NAN;
    }
}

static LifeTerms terms_of(const Keeper *k, const LifeRating **rating)
{
    *rating = life_nearest_rating(&k->part, k->profile.luminance);
    return (LifeTerms){(*rating)->celsius, (*rating)->luminance, k->profile.ea_ev,
                       k->profile.exponent};
}

/* The datasheet's life is each module's, and not only their mean's. */
static void judge_own_life(const Keeper *k, const RunUnit *unit, const GArray *curves,
                           GString *defects)
{
    const LifeRating *rating = NULL;
    const LifeTerms terms = terms_of(k, &rating);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(AgePoint));
    run_life_add_unit(unit, curves, points);
    const Life life = life_fit(points, &terms);
    g_autofree char *words =
        g_strdup_printf("its own half-life is %.0f h, against the datasheet's %.0f h",
                        life.lt50_hours, rating->hours);
    if (life.lt50_high < rating->hours)
        add_words(defects, words);
}

static void judge_unit(Keeper *k, RunUnit *unit, const GArray *tests, const GArray *readings,
                       const GArray *events)
{
    const Endurance *e = &k->part.endurance;
    g_autoptr(GString) defects = g_string_new("");
    const Tested first = gather(k, tests, unit->unit, MOMENT_BEFORE, defects),
                 last = gather(k, tests, unit->unit, MOMENT_AFTER, defects);
    measure_drift(unit, &first, &last, readings);
    if (k->profile.kind == PROFILE_LIFETIME)
        judge_own_life(k, unit, readings, defects);
    g_autofree char *dimmed = g_strdup_printf("luminance fell to %.0f %% of the first",
                                              100 * unit->luminance_kept),
                    *drifted = g_strdup_printf("a current changed by %+.0f %%",
                                               100 * unit->current_change),
                    *complaint = standin_complaint(k, unit->unit);
    if (unit->luminance_kept < e->luminance_kept && k->profile.kind != PROFILE_LIFETIME)
        add_words(defects, dimmed);
    if (fabs(unit->current_change) > e->current_within)
        add_words(defects, drifted);
    for (guint i = 0; i < events->len; i++) {
        const RunEvent *event = &g_array_index(events, RunEvent, i);
        if (event->kind == EVENT_DAMAGE && event->unit == unit->unit)
            add_words(defects, event->text);
    }
    const char *doubt = complaint ? complaint
                        : isnan(unit->luminance_kept)
                            ? "its luminance was not measured; calibrate the light sensor"
                            : NULL;
    if (defects->len && !complaint)
        keeper_drop(k, unit, RESULT_FAIL, defects->str);
    else if (k->run.aborted && !complaint)
        keeper_drop(k, unit, RESULT_ABORTED, "");
    else
        keeper_drop(k, unit, doubt ? RESULT_INCONCLUSIVE : RESULT_PASS, doubt ? doubt : "");
}

static LifeVerdict judge_life(Keeper *k)
{
    const LifeRating *rating = NULL;
    const LifeTerms terms = terms_of(k, &rating);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(AgePoint)),
                      readings =
                          run_list_readings(k->s->store, &k->run, RUN_LIFE_ROUNDS, &k->failure);
    if (!readings)
        return LIFE_NOT_YET_KNOWN;
    const uint32_t failed = run_life_add_units(k->units, readings, points);
    Life life = life_fit(points, &terms);
    life.failed = failed;
    json_auto_t *json = run_life_json(&life, &terms, rating->hours);
    g_autofree char *text = json_as_text(json, false);
    k->run.life = g_intern_string(text);
    return life_verdict(&life, rating->hours);
}

static void judge_run(Keeper *k)
{
    Burnin *run = &k->run;
    uint32_t counted[RESULT_ABORTED + 1] = {0};
    for (uint32_t i = 0; i < run->pieces; i++)
        counted[keeper_unit(k, i)->result]++;
    const bool lifetime = k->profile.kind == PROFILE_LIFETIME;
    const LifeVerdict life = lifetime ? judge_life(k) : LIFE_MET;
    g_autoptr(GString) words = g_string_new("");
    g_string_printf(words, "Of %u units, %u passed and %u failed", run->pieces,
                    counted[RESULT_PASS], counted[RESULT_FAIL]);
    if (lifetime)
        g_string_append_printf(words, ". The datasheet's life: %s", life_verdict_names[life]);
    if (run->slowest_s > 0)
        g_string_append_printf(words, ". A transfer was too slow: %.0f s", run->slowest_s);
    if (!isnan(run->beyond_celsius))
        g_string_append_printf(words, ". The modules reached %.0f C, beyond their storage range",
                               run->beyond_celsius);
    run->result = counted[RESULT_FAIL] || life == LIFE_NOT_MET ? RESULT_FAIL
                  : run->aborted                               ? RESULT_ABORTED
                  : counted[RESULT_PASS] < run->pieces || life != LIFE_MET || run->slowest_s > 0 ||
                          !isnan(run->beyond_celsius)
                      ? RESULT_INCONCLUSIVE
                      : RESULT_PASS;
    keeper_say(k, "%s", words->str);
}

void verdict_close(Keeper *k)
{
    Store *store = k->s->store;
    store_begin(store, false);
    g_autoptr(GArray) tests = run_list_tests(store, k->run.id, NULL),
                      readings = run_list_readings(store, &k->run, RUN_LIFE_ROUNDS, NULL),
                      events = run_list_events(store, k->run.id, G_MAXINT32, NULL);
    if (!store_end(store, true, &k->failure))
        return;
    for (uint32_t i = 0; i < k->run.pieces; i++) {
        if (keeper_unit(k, i)->result == RESULT_OPEN)
            judge_unit(k, keeper_unit(k, i), tests, readings, events);
    }
    judge_run(k);
    if (k->run.phase != PHASE_LAST_TEST)
        safety_stop_chamber(k);
    keeper_enter(k, PHASE_DONE);
    record_now(k->run.closed);
    k->run.site = NOWHERE;
    *k->run.trouble = '\0';
}
