/* Judges a run's units by their full tests and their drift, and the run by its units. */
#include "db/store/waivers.h"
#include "reports/records/json.h"
#include "station/burnin/life/run_life.h"
#include "station/burnin/run_context.h"
#include "station/burnin/test_results.h"

#include <math.h>
#include <string.h>

void verdict_of_first_tests(Keeper *k)
{
    g_autoptr(GArray) tests = run_list_tests(k->s->store, k->run.id, &k->failure);
    for (uint32_t i = 0; tests && i < k->run.pieces; i++) {
        RunUnit *unit = keeper_unit(k, i);
        g_autoptr(GString) defects = g_string_new("");
        unit->first_luminance = tested_gather(&(RunTests){&k->part, &k->profile, tests}, unit->unit,
                                              MOMENT_BEFORE, defects)
                                    .values[MODE_EXTERNAL][MEASURE_LUMINANCE];
        if (defects->len && unit->result == RESULT_OPEN)
            keeper_drop(k, unit, RESULT_FAIL, defects->str);
    }
    k->units_changed = true;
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
        tested_add_words(defects, words);
}

/* The rack's own sensor stands in where the tests read no luminance. */
static void take_socket_light(RunUnit *unit, const GArray *readings)
{
    for (guint i = 0; i < readings->len && isnan(unit->luminance_kept); i++) {
        const RunReading *r = &g_array_index(readings, RunReading, i);
        unit->luminance_kept = r->unit == unit->unit && r->moment == MOMENT_AFTER ? r->light : NAN;
    }
}

/* Returns why a unit with no defect that counts still cannot pass, or NULL. A defect that the run
 * excuses does not make up for a test that was not finished. */
static const char *doubt_of(const RunUnit *unit, const Tested *first, const Tested *last)
{
    if (*first->unfinished)
        return first->unfinished;
    if (*last->unfinished)
        return last->unfinished;
    return isnan(unit->luminance_kept)
               ? "its luminance was not measured; calibrate the light sensor"
               : NULL;
}

/* Returns a bit for each required Check without which the unit has passed. */
static uint32_t judge_unit(Keeper *k, RunUnit *unit, const GArray *tests, const GArray *readings,
                           const GArray *events)
{
    const RunTests run = {&k->part, &k->profile, tests};
    g_autoptr(GString) defects = g_string_new("");
    const Tested first = tested_gather(&run, unit->unit, MOMENT_BEFORE, defects),
                 last = tested_gather(&run, unit->unit, MOMENT_AFTER, defects);
    tested_measure_drift(&first, &last, unit);
    take_socket_light(unit, readings);
    if (k->profile.kind == PROFILE_LIFETIME)
        judge_own_life(k, unit, readings, defects);
    tested_judge_drift(&run, unit, defects);
    for (guint i = 0; i < events->len; i++) {
        const RunEvent *event = &g_array_index(events, RunEvent, i);
        if (event->kind == EVENT_DAMAGE && event->unit == unit->unit)
            tested_add_words(defects, event->text);
    }
    g_autofree char *complaint = standin_complaint(k, unit->unit);
    const char *doubt = complaint ? complaint : doubt_of(unit, &first, &last);
    if (defects->len && !complaint)
        keeper_drop(k, unit, RESULT_FAIL, defects->str);
    else if (k->run.aborted && !complaint)
        keeper_drop(k, unit, RESULT_ABORTED, "");
    else
        keeper_drop(k, unit, doubt ? RESULT_INCONCLUSIVE : RESULT_PASS, doubt ? doubt : "");
    return unit->result == RESULT_PASS ? first.not_checked | last.not_checked : 0;
}

/* The run keeps a copy of each waiver, so that its report prints it after the waiver has ended. */
static void record_caveats(Keeper *k, uint32_t not_checked, const GArray *waivers)
{
    for (guint i = 0; i < waivers->len; i++) {
        const Entry *waiver = &g_array_index(waivers, Entry, i);
        const int check = name_index(check_names, waiver->value);
        RunEvent event = run_event(&k->run, EVENT_WAIVER, "%s: %s", waiver->value, waiver->reason);
        record_set_text(event.name, sizeof event.name, waiver->name);
        keeper_log(k, 0, event);
        not_checked &= check >= 0 ? ~(1U << check) : ~0U;
    }
    k->run.not_checked = not_checked;
    for (int check = 0; check < CHECKS; check++) {
        if (not_checked >> check & 1)
            keeper_event(k, EVENT_NOT_CHECKED, "%s", check_names[check]);
    }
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
    g_autofree char *missed = names_join(check_names, run->not_checked);
    if (run->not_checked)
        g_string_append_printf(words, ". %s%s", N_("Units passed without these checks: "), missed);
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
                      events = run_list_events(store, k->run.id, G_MAXINT32, NULL),
                      waivers = waivers_list(store, NULL);
    uint32_t not_checked = 0;
    if (!store_end(store, true, &k->failure))
        return;
    for (uint32_t i = 0; i < k->run.pieces; i++) {
        if (keeper_unit(k, i)->result == RESULT_OPEN)
            not_checked |= judge_unit(k, keeper_unit(k, i), tests, readings, events);
    }
    record_caveats(k, not_checked, waivers);
    judge_run(k);
    if (k->run.phase != PHASE_LAST_TEST)
        safety_stop_chamber(k);
    keeper_enter(k, PHASE_DONE);
    record_now(k->run.closed);
    k->run.site = NOWHERE;
    *k->run.trouble = '\0';
}
