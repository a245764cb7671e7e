#include "station/burnin/orders.h"

#include "reports/records/json.h"
#include "station/burnin/follow_up.h"
#include "station/burnin/scheduler.h"
#include "station/burnin/test_results.h"

#include <math.h>
#include <string.h>

const char *const order_names[] = {"pause", "resume", "abort", "confirm", "drop", NULL};

bool orders_check(const Settings *settings, const Part *part, const Profile *profile,
                  uint32_t pieces, GError **error)
{
    g_auto(Rack) rack;
    rack_init(&rack, settings);
    const Site site = queue_site(&rack, profile);
    const bool tray = profile_uses_tray(profile);
    const uint32_t sockets = rack_sockets_at(&rack, site);
    if (!profile_check_order(profile, part, error))
        return false;
    if (tray && sockets == 0)
        return input_error(
            error, "%s needs a fixture in [rack] chamber of station.ini, to read the tray probe",
            profile->name);
    if ((tray || profile_is_manual(profile)) && pieces > PROFILE_MAX_PIECES)
        return input_error(error, "a run takes %d pieces at most", PROFILE_MAX_PIECES);
    if (!tray && !profile_is_manual(profile) && pieces > sockets)
        return input_error(
            error, "%u pieces need more than the %u sockets that [rack] %s in station.ini gives",
            pieces, sockets, site_names[site]);
    if (!settings_simulated(settings) && profile_is_humid(profile) &&
        !settings->rack.chamber.humidity)
        return input_error(error, "%s needs a chamber with [chamber] humidity = yes",
                           profile->name);
    return true;
}

BurninRun orders_draft(const Settings *settings, const Part *part, const Profile *profile,
                       uint32_t pieces, const char *name)
{
    BurninRun run = {.profile_text = profile->text,
                     .part_text = part->text,
                     .pieces = pieces,
                     .simulated = settings_simulated(settings),
                     .planned_s = profile_seconds(profile),
                     .doing = "Waiting for 'oledqc service'"};
    record_set_text(run.part, sizeof run.part, part->name);
    record_set_text(run.profile, sizeof run.profile, profile->name);
    record_set_text(run.supplier, sizeof run.supplier, part->maker);
    record_set_text(run.operator_name, sizeof run.operator_name, name);
    return run;
}

static void add_event(Store *store, const BurninRun *run, RunEvent event, const char *name,
                      uint32_t unit)
{
    record_set_text(event.name, sizeof event.name, name);
    event.unit = unit;
    run_add_event(store, run->id, &event);
}

bool orders_add(Store *store, BurninRun *run, const char *why, GError **error)
{
    Part part;
    if (!part_parse(run->part, run->part_text, &part, error))
        return false;
    store_begin(store, true);
    run_add(store, run);
    add_event(store, run, run_event(run, EVENT_ORDER, "%s", why), run->operator_name, 0);
    run_keep_part(store, run, &part);
    return store_end(store, true, error);
}

static const char *refusal(const BurninRun *run, const Order *order)
{
    const bool stressing = run->phase <= PHASE_STRESS;
    if (run->phase == PHASE_DONE || run->aborted)
        return run->phase == PHASE_DONE ? "is over" : "is being aborted";
    switch (order->kind) {
    case ORDER_PAUSE:
        return run->paused ? "is paused already" : stressing ? NULL : "has had its stress";
    case ORDER_RESUME:
        return run->paused ? NULL : "is not paused";
    case ORDER_CONFIRM:
        if (!run->asking || run->answered == run->prompt ||
            (order->prompt && order->prompt != run->prompt))
            return "is waiting for no confirmation";
        return order->units && run->phase != PHASE_STRESS
                   ? "is at no manual step, so no damage can be named"
                   : NULL;
    case ORDER_DROP:
        return run->phase == PHASE_FIRST_TEST || run->phase == PHASE_LAST_TEST
                   ? NULL
                   : "is not waiting for tests";
    default:
        return NULL;
    }
}

/* One that has its verdict needs no dropping, and what is already proven against one stands. */
static bool weigh_drop(Store *store, const BurninRun *run, RunUnit *unit, GError **error)
{
    const Moment moment = run->phase == PHASE_FIRST_TEST ? MOMENT_BEFORE : MOMENT_AFTER;
    g_autoptr(GArray) tests = run_list_tests(store, run->id, error),
                      events = tests ? run_list_events(store, run->id, G_MAXINT32, error) : NULL;
    Part part;
    Profile profile;
    if (!events || !orders_part(store, run, &part, error) ||
        !profile_parse("its profile", run->profile, run->profile_text, &profile, error))
        return false;
    for (guint i = 0; i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        if (test->unit == unit->unit && test->moment == moment && test->verdict != VERDICT_RETEST)
            return input_error(error, "unit %u has had its test, which stands", unit->unit);
    }
    bool proven = test_results_fail(&(RunTests){&part, &profile, tests}, unit->unit);
    for (guint i = 0; i < events->len; i++)
        proven |= g_array_index(events, RunEvent, i).kind == EVENT_DAMAGE &&
                  g_array_index(events, RunEvent, i).unit == unit->unit;
    unit->result = proven ? RESULT_FAIL : RESULT_INCONCLUSIVE;
    return true;
}

static bool name_units(Store *store, const BurninRun *run, const Order *order, GError **error)
{
    g_autoptr(GArray) units = run_list_units(store, run->id, error);
    const char *note = order->note ? order->note : "no note";
    for (guint i = 0; units && i < order->units->len; i++) {
        const uint32_t number = g_array_index(order->units, uint32_t, i);
        RunUnit *unit =
            number >= 1 && number <= units->len ? &g_array_index(units, RunUnit, number - 1) : NULL;
        if (!unit || unit->result != RESULT_OPEN)
            return input_error(error, "run %d has no unit %u that is still in it", (int)run->id,
                               number);
        if (order->kind == ORDER_CONFIRM) {
            add_event(store, run,
                      run_event(run, EVENT_DAMAGE, "damaged in step %d: %s", run->step + 1, note),
                      order->name, number);
            continue;
        }
        if (!weigh_drop(store, run, unit, error))
            return false;
        const RunEvent event =
            run_event(run, EVENT_CUT_OFF, "dropped%s: %s",
                      unit->result == RESULT_FAIL ? ", with a defect on record" : "", note);
        unit->hours = event.hours;
        g_strlcpy(unit->cause, event.text, sizeof unit->cause);
        g_strlcpy(unit->left, event.time, sizeof unit->left);
        run_save_unit(store, run->id, unit);
        add_event(store, run, event, order->name, number);
        if (unit->result == RESULT_FAIL && !follow_up_hold_delivery(store, run, error))
            return false;
    }
    return units != NULL;
}

static bool give(Store *store, int64_t id, const Order *order, GError **error)
{
    BurninRun run;
    if (!run_find(store, id, &run, error))
        return false;
    const char *cause = refusal(&run, order);
    if (cause)
        return input_error(error, "run %d %s", (int)id, cause);
    run.paused = order->kind == ORDER_PAUSE || (run.paused && order->kind != ORDER_RESUME);
    run.aborted = order->kind == ORDER_ABORT;
    run.answered = order->kind == ORDER_CONFIRM ? run.prompt : run.answered;
    run_save_orders(store, &run);
    add_event(store, &run,
              run_event(&run, EVENT_ORDER, "%s%s%s", order_names[order->kind],
                        order->note ? ": " : "", order->note ? order->note : ""),
              order->name, 0);
    return !order->units || name_units(store, &run, order, error);
}

bool orders_give(Store *store, int64_t id, const Order *order, GError **error)
{
    if (!record_check_text("name", order->name, RECORD_TEXT, error) ||
        (order->note && !record_check_text("note", order->note, RECORD_TEXT, error)))
        return false;
    store_begin(store, true);
    return store_end(store, give(store, id, order, error), error);
}

bool orders_part(Store *store, const BurninRun *run, Part *part, GError **error)
{
    g_autofree char *text = run_part_text(store, run->id);
    return text ? part_parse("its part file", text, part, error)
                : part_find(run->part, part, error);
}

static char *text_of_test(const Unit *tested)
{
    json_auto_t *json = json_of_unit(tested);
    json_object_del(json, "sample");
    json_object_del(json, "attempt");
    return json_as_text(json, false);
}

/* A Major defect fails a module whose pictures could not be judged. Where the run excuses that
 * defect, the pictures are still owed, and the unit must be tested again. */
static bool require_finished(Store *store, const Part *part, const BurninRun *run, Moment moment,
                             Unit *tested, GError **error)
{
    if (tested->verdict != VERDICT_FAIL || !*tested->cause)
        return true;
    Profile profile;
    g_autoptr(GArray) tests = run_list_tests(store, run->id, error);
    if (!tests || !profile_parse("its profile", run->profile, run->profile_text, &profile, error))
        return false;
    const RunTest test = {tested->sample, moment, tested->verdict, text_of_test(tested), NULL};
    g_array_append_val(tests, test);
    if (!test_results_fail(&(RunTests){part, &profile, tests}, tested->sample))
        tested->verdict = VERDICT_RETEST;
    return true;
}

static bool keep_test(Store *store, const Part *part, const BurninRun *run, Moment moment,
                      Unit *tested, GError **error)
{
    BurninRun now;
    if (!run_find(store, run->id, &now, error))
        return false;
    if (now.phase != run->phase || run_next_untested(store, run->id, moment) != tested->sample)
        return input_error(error, "run %d no longer waits for that test", (int)run->id);
    g_autofree char *first = run_part_text(store, run->id);
    if (first && strcmp(first, part->text) != 0)
        return input_error(error, "run %d started with another part file; give the command again",
                           (int)run->id);
    if (!require_finished(store, part, run, moment, tested, error))
        return false;
    g_autofree char *text = text_of_test(tested);
    run_add_test(store, run->id, part, moment, tested, text);
    return true;
}

bool orders_test(Store *store, Rig *rig, const BurninRun *run, Moment moment, uint32_t unit,
                 const Operator *person, Unit *tested, GError **error)
{
    sequence_run(rig, person, tested);
    tested->sample = unit;
    store_begin(store, true);
    return store_end(store, keep_test(store, &rig->part, run, moment, tested, error), error);
}

bool orders_resume_socket_check(SocketCheck *check, Store *store, const BurninRun *run,
                                Moment moment, uint32_t unit, GError **error)
{
    g_autoptr(GArray) tests = run_list_tests(store, run->id, error);
    *check = (SocketCheck){0};
    for (guint i = 0; tests && i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        if (test->unit != unit || test->moment != moment)
            continue;
        json_auto_t *json = json_loads(test->json, 0, NULL);
        const char *cause = json_string_value(json_object_get(json, "cause"));
        socket_check_follow_cause(check, unit, test->verdict, cause ? cause : "");
    }
    return tests != NULL;
}
