/* Judges a run's units by their full tests and their drift, and the run by its units. */
#include "db/store/waivers.h"
#include "reports/records/json.h"
#include "station/burnin/life/run_life.h"
#include "station/burnin/run_context.h"
#include "station/burnin/test_results.h"

#include <math.h>
#include <string.h>

void judging_screen_first_tests(RunContext *ctx)
{
    g_autoptr(GArray) tests = run_list_tests(ctx->scheduler->store, ctx->run.id, &ctx->failure);
    for (uint32_t i = 0; tests && i < ctx->run.pieces; i++) {
        RunUnit *unit = context_unit(ctx, i);
        g_autoptr(GString) defects = g_string_new("");
        unit->first_luminance = test_results_gather(&(RunTests){&ctx->part, &ctx->profile, tests},
                                                    unit->unit, MOMENT_BEFORE, defects)
                                    .values[MODE_EXTERNAL][MEASURE_LUMINANCE];
        if (defects->len && unit->result == RESULT_OPEN)
            context_finish_unit(ctx, unit, RESULT_FAIL, defects->str);
    }
    ctx->units_changed = true;
}

static LifeTerms terms_of(const RunContext *ctx, const LifeRating **rating)
{
    *rating = life_nearest_rating(&ctx->part, ctx->profile.luminance);
    return (LifeTerms){(*rating)->celsius, (*rating)->luminance, ctx->profile.ea_ev,
                       ctx->profile.exponent};
}

/* The datasheet's life is each module's, and not only their mean's. */
static void judge_own_life(const RunContext *ctx, const RunUnit *unit, const GArray *curves,
                           GString *defects)
{
    const LifeRating *rating = NULL;
    const LifeTerms terms = terms_of(ctx, &rating);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(AgePoint));
    run_life_add_unit(unit, curves, points);
    const Life life = life_fit(points, &terms);
    g_autofree char *words =
        g_strdup_printf("its own half-life is %.0f h, against the datasheet's %.0f h",
                        life.lt50_hours, rating->hours);
    if (life.lt50_high < rating->hours)
        test_results_add_defect(defects, words);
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
static const char *doubt_of(const RunUnit *unit, const TestResults *first, const TestResults *last)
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
static uint32_t judge_unit(RunContext *ctx, RunUnit *unit, const GArray *tests,
                           const GArray *readings, const GArray *events)
{
    const RunTests run = {&ctx->part, &ctx->profile, tests};
    g_autoptr(GString) defects = g_string_new("");
    const TestResults first = test_results_gather(&run, unit->unit, MOMENT_BEFORE, defects),
                      last = test_results_gather(&run, unit->unit, MOMENT_AFTER, defects);
    test_results_measure_drift(&first, &last, unit);
    take_socket_light(unit, readings);
    if (ctx->profile.kind == PROFILE_LIFETIME)
        judge_own_life(ctx, unit, readings, defects);
    test_results_judge_drift(&run, unit, defects);
    for (guint i = 0; i < events->len; i++) {
        const RunEvent *event = &g_array_index(events, RunEvent, i);
        if (event->kind == EVENT_DAMAGE && event->unit == unit->unit)
            test_results_add_defect(defects, event->text);
    }
    g_autofree char *complaint = ctx->scheduler->simulation
                                     ? ctx->scheduler->simulation->find_complaint(ctx, unit->unit)
                                     : NULL;
    const char *doubt = complaint ? complaint : doubt_of(unit, &first, &last);
    if (defects->len && !complaint)
        context_finish_unit(ctx, unit, RESULT_FAIL, defects->str);
    else if (ctx->run.aborted && !complaint)
        context_finish_unit(ctx, unit, RESULT_ABORTED, "");
    else
        context_finish_unit(ctx, unit, doubt ? RESULT_INCONCLUSIVE : RESULT_PASS,
                            doubt ? doubt : "");
    return unit->result == RESULT_PASS ? first.not_checked | last.not_checked : 0;
}

/* The run keeps a copy of each waiver, so that its report prints it after the waiver has ended. */
static void record_caveats(RunContext *ctx, uint32_t not_checked, const GArray *waivers)
{
    for (guint i = 0; i < waivers->len; i++) {
        const Entry *waiver = &g_array_index(waivers, Entry, i);
        const int check = name_index(check_names, waiver->value);
        RunEvent event =
            run_event(&ctx->run, EVENT_WAIVER, "%s: %s", waiver->value, waiver->reason);
        record_set_text(event.name, sizeof event.name, waiver->name);
        context_log(ctx, 0, event);
        not_checked &= check >= 0 ? ~(1U << check) : ~0U;
    }
    ctx->run.not_checked = not_checked;
    for (int check = 0; check < CHECKS; check++) {
        if (not_checked >> check & 1)
            context_event(ctx, EVENT_NOT_CHECKED, "%s", check_names[check]);
    }
}

static LifeVerdict judge_life(RunContext *ctx)
{
    const LifeRating *rating = NULL;
    const LifeTerms terms = terms_of(ctx, &rating);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(AgePoint)),
                      readings = run_list_readings(ctx->scheduler->store, &ctx->run,
                                                   RUN_LIFE_ROUNDS, &ctx->failure);
    if (!readings)
        return LIFE_NOT_YET_KNOWN;
    const uint32_t failed = run_life_add_units(ctx->units, readings, points);
    Life life = life_fit(points, &terms);
    life.failed = failed;
    json_auto_t *json = run_life_json(&life, &terms, rating->hours);
    g_autofree char *text = json_as_text(json, false);
    ctx->run.life = g_intern_string(text);
    return life_verdict(&life, rating->hours);
}

static void judge_run(RunContext *ctx)
{
    BurninRun *run = &ctx->run;
    uint32_t counted[RESULT_ABORTED + 1] = {0};
    for (uint32_t i = 0; i < run->pieces; i++)
        counted[context_unit(ctx, i)->result]++;
    const bool lifetime = ctx->profile.kind == PROFILE_LIFETIME;
    const LifeVerdict life = lifetime ? judge_life(ctx) : LIFE_MET;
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
    context_set_status(ctx, "%s", words->str);
}

void judging_close_run(RunContext *ctx)
{
    Store *store = ctx->scheduler->store;
    store_begin(store, false);
    g_autoptr(GArray) tests = run_list_tests(store, ctx->run.id, NULL),
                      readings = run_list_readings(store, &ctx->run, RUN_LIFE_ROUNDS, NULL),
                      events = run_list_events(store, ctx->run.id, G_MAXINT32, NULL),
                      waivers = waivers_list(store, NULL);
    uint32_t not_checked = 0;
    if (!store_end(store, true, &ctx->failure))
        return;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        if (context_unit(ctx, i)->result == RESULT_OPEN)
            not_checked |= judge_unit(ctx, context_unit(ctx, i), tests, readings, events);
    }
    record_caveats(ctx, not_checked, waivers);
    judge_run(ctx);
    if (ctx->run.phase != PHASE_LAST_TEST)
        safety_stop_chamber(ctx);
    context_enter_phase(ctx, PHASE_DONE);
    record_now(ctx->run.closed);
    ctx->run.site = NOWHERE;
    *ctx->run.trouble = '\0';
}
