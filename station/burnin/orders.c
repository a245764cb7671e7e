#include "station/burnin/orders.h"

#include "reports/records/json.h"
#include "station/burnin/follow_up.h"
#include "station/burnin/queue.h"
#include "station/burnin/run_verdict.h"

#include <string.h>

const char *const order_names[] = {
    [ORDER_PAUSE] = "pause",     [ORDER_RESUME] = "resume", [ORDER_ABORT] = "abort",
    [ORDER_CONFIRM] = "confirm", [ORDER_DROP] = "drop",     NULL,
};

static bool check_capacity(const Settings *settings, const Profile *profile, uint32_t pieces,
                           GError **error)
{
    g_auto(Rack) rack;
    rack_init(&rack, settings);
    const Site site = queue_site(&rack, profile);
    const uint32_t sockets = rack_sockets_at(&rack, site);
    if (profile_uses_tray(profile) && sockets == 0)
        return input_error(
            error, "%s needs a fixture in [rack] chamber of station.ini, to read the tray probe",
            profile->name);
    if (profile_uses_sockets(profile) && pieces > sockets)
        return input_error(
            error, "%u pieces need more than the %u sockets that [rack] %s in station.ini gives",
            pieces, sockets, site_names[site]);
    if (pieces > PROFILE_MAX_PIECES)
        return input_error(error, "a run takes %d pieces at most", PROFILE_MAX_PIECES);
    return true;
}

bool orders_check(const Settings *settings, const Part *part, const Profile *profile,
                  uint32_t pieces, GError **error)
{
    if (!profile_check_order(profile, part, error) ||
        !check_capacity(settings, profile, pieces, error))
        return false;
    if (settings_simulated(settings))
        return true;
    if (!part_require_real_limits(part, error))
        return false;
    if (profile_is_humid(profile) && !settings->rack.chamber.humidity)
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
    /* A schedule's runs do not go through orders_check(), and their part file may have changed. */
    if (!run->simulated && !part_require_real_limits(&part, error))
        return false;
    store_begin(store, true);
    run_add(store, run);
    add_event(store, run, run_event(run, EVENT_ORDER, "%s", why), run->operator_name, 0);
    run_add_part_file(store, run, &part);
    return store_end(store, true, error);
}

static const char *refusal_of_confirmation(const BurninRun *run, const Order *order)
{
    const bool prompt_is_open = run->asking && run->answered != run->prompt;
    const bool for_another_prompt = order->prompt && order->prompt != run->prompt;
    if (!prompt_is_open || for_another_prompt)
        return "is waiting for no confirmation";
    if (order->units && run->phase != PHASE_STRESS)
        return "is not at a manual step, so no damaged units can be named";
    return NULL;
}

/* Returns why the run cannot take the order, as words that follow "run N", or NULL if it can. */
static const char *refusal_of(const BurninRun *run, const Order *order)
{
    if (run->phase == PHASE_DONE)
        return "is over";
    if (run->aborted)
        return "is being aborted";
    switch (order->kind) {
    case ORDER_PAUSE:
        if (run->paused)
            return "is paused already";
        return phase_is_after_stress(run->phase) ? "has finished its stress, so it cannot be paused"
                                                 : NULL;
    case ORDER_RESUME:
        return run->paused ? NULL : "is not paused";
    case ORDER_CONFIRM:
        return refusal_of_confirmation(run, order);
    case ORDER_DROP:
        if (run->phase != PHASE_FIRST_TEST && run->phase != PHASE_LAST_TEST)
            return "is not waiting for tests";
        return NULL;
    case ORDER_ABORT:
        break;
    }
    return NULL;
}

static bool load_profile(const BurninRun *run, Profile *profile, GError **error)
{
    return profile_parse("its profile", run->profile, run->profile_text, profile, error);
}

static bool has_verdict(const GArray *tests, uint32_t unit, Moment moment)
{
    for (guint i = 0; i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        if (test->unit == unit && test->moment == moment && test->verdict != VERDICT_RETEST)
            return true;
    }
    return false;
}

static bool has_damage(const GArray *events, uint32_t unit)
{
    for (guint i = 0; i < events->len; i++) {
        const RunEvent *event = &g_array_index(events, RunEvent, i);
        if (event->kind == EVENT_DAMAGE && event->unit == unit)
            return true;
    }
    return false;
}

/* Sets the result of a unit that a person drops. Dropping must not hide a failure. So it is refused
 * for a unit whose test has a verdict, and a unit with a proved defect fails. */
static bool judge_dropped_unit(Store *store, const BurninRun *run, RunUnit *unit, GError **error)
{
    const Moment moment = run->phase == PHASE_FIRST_TEST ? MOMENT_BEFORE : MOMENT_AFTER;
    g_autoptr(GArray) tests = run_list_tests(store, run->id, error);
    if (!tests)
        return false;
    g_autoptr(GArray) events = run_list_events(store, run->id, G_MAXINT32, error);
    Part part;
    Profile profile;
    if (!events || !orders_load_part(store, run, &part, error) ||
        !load_profile(run, &profile, error))
        return false;
    if (has_verdict(tests, unit->unit, moment))
        return input_error(error, "unit %u has had its test, which stands", unit->unit);
    const RunRules rules = {.part = &part, .profile = &profile};
    RunUnitFacts facts = run_verdict_facts_of_tests(&rules, tests, unit->unit);
    facts.damaged = has_damage(events, unit->unit);
    const bool fails = run_verdict_of_unit(&rules, &facts).result == RESULT_FAIL;
    unit->result = fails ? RESULT_FAIL : RESULT_INCONCLUSIVE;
    return true;
}

static const char *note_of(const Order *order)
{
    return order->note ? order->note : "no note";
}

static bool drop_unit(Store *store, const BurninRun *run, const Order *order, RunUnit *unit,
                      GError **error)
{
    if (!judge_dropped_unit(store, run, unit, error))
        return false;
    const RunEvent event =
        run_event(run, EVENT_CUT_OFF, "dropped%s: %s",
                  unit->result == RESULT_FAIL ? ", with a defect on record" : "", note_of(order));
    unit->hours = event.hours;
    g_strlcpy(unit->cause, event.text, sizeof unit->cause);
    g_strlcpy(unit->left, event.time, sizeof unit->left);
    run_save_unit(store, run->id, unit);
    add_event(store, run, event, order->name, unit->unit);
    if (unit->result == RESULT_FAIL)
        return follow_up_hold_delivery(store, run, error);
    return true;
}

static void record_damage(Store *store, const BurninRun *run, const Order *order, uint32_t unit)
{
    const RunEvent event =
        run_event(run, EVENT_DAMAGE, "damaged in step %d: %s", run->step + 1, note_of(order));
    add_event(store, run, event, order->name, unit);
}

static RunUnit *find_live_unit(GArray *units, uint32_t number)
{
    if (number < 1 || number > units->len)
        return NULL;
    RunUnit *unit = &g_array_index(units, RunUnit, number - 1);
    return unit->result == RESULT_OPEN ? unit : NULL;
}

static bool apply_to_units(Store *store, const BurninRun *run, const Order *order, GError **error)
{
    g_autoptr(GArray) units = run_list_units(store, run->id, error);
    if (!units)
        return false;
    for (guint i = 0; i < order->units->len; i++) {
        const uint32_t number = g_array_index(order->units, uint32_t, i);
        RunUnit *unit = find_live_unit(units, number);
        if (!unit)
            return input_error(error, "run %d has no unit %u that is still in it", (int)run->id,
                               number);
        if (order->kind == ORDER_CONFIRM)
            record_damage(store, run, order, number);
        else if (!drop_unit(store, run, order, unit, error))
            return false;
    }
    return true;
}

static void apply_to_run(BurninRun *run, OrderKind kind)
{
    switch (kind) {
    case ORDER_PAUSE:
        run->paused = true;
        break;
    case ORDER_RESUME:
        run->paused = false;
        break;
    case ORDER_ABORT:
        run->aborted = true;
        break;
    case ORDER_CONFIRM:
        run->answered = run->prompt;
        break;
    case ORDER_DROP:
        break;
    }
}

static bool store_order(Store *store, int64_t id, const Order *order, GError **error)
{
    BurninRun run;
    if (!run_find(store, id, &run, error))
        return false;
    const char *refusal = refusal_of(&run, order);
    if (refusal)
        return input_error(error, "run %d %s", (int)id, refusal);
    apply_to_run(&run, order->kind);
    run_save_orders(store, &run);
    g_autofree char *text = g_strjoin(": ", order_names[order->kind], order->note, NULL);
    add_event(store, &run, run_event(&run, EVENT_ORDER, "%s", text), order->name, 0);
    if (order->units)
        return apply_to_units(store, &run, order, error);
    return true;
}

bool orders_submit(Store *store, int64_t id, const Order *order, GError **error)
{
    if (!record_check_text("name", order->name, RECORD_TEXT, error) ||
        (order->note && !record_check_text("note", order->note, RECORD_TEXT, error)))
        return false;
    store_begin(store, true);
    return store_end(store, store_order(store, id, order, error), error);
}

bool orders_load_part(Store *store, const BurninRun *run, Part *part, GError **error)
{
    g_autofree char *text = run_part_text(store, run->id);
    if (text)
        return part_parse("its part file", text, part, error);
    return part_find(run->part, part, error);
}

/* A run numbers its units itself, so the numbers of a lot's samples are left out. */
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
    if (!tests || !load_profile(run, &profile, error))
        return false;
    const RunTest test = {
        .unit = tested->sample, .moment = moment, .verdict = tested->verdict, .attempt = *tested};
    g_array_append_val(tests, test);
    const RunRules rules = {.part = part, .profile = &profile};
    const RunUnitFacts facts = run_verdict_facts_of_tests(&rules, tests, tested->sample);
    if (run_verdict_of_unit(&rules, &facts).result != RESULT_FAIL)
        tested->verdict = VERDICT_RETEST;
    return true;
}

static bool store_test(Store *store, const Part *part, const BurninRun *run, Moment moment,
                       Unit *tested, GError **error)
{
    BurninRun now;
    if (!run_find(store, run->id, &now, error))
        return false;
    if (now.phase != run->phase || run_next_untested(store, run->id, moment) != tested->sample)
        return input_error(error, "run %d no longer waits for that test", (int)run->id);
    g_autofree char *stored_part = run_part_text(store, run->id);
    if (stored_part && strcmp(stored_part, part->text) != 0)
        return input_error(error, "run %d started with another part file; give the command again",
                           (int)run->id);
    if (!require_finished(store, part, run, moment, tested, error))
        return false;
    g_autofree char *text = text_of_test(tested);
    run_add_test(store, run->id, part, moment, tested, text);
    return true;
}

bool orders_read_suspects(Store *store, const BurninRun *run, Moment moment, uint32_t unit,
                          Suspects *suspects, GError **error)
{
    g_autoptr(GArray) tests = run_list_tests(store, run->id, error);
    *suspects = (Suspects){0};
    for (guint i = 0; tests && i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        if (test->unit == unit && test->moment == moment)
            suspects_follow(suspects, &test->attempt);
    }
    return tests != NULL;
}

/* Holds back a signal-pin defect that the unit which was tested before had too. */
static bool review_socket(Store *store, const BurninRun *run, Moment moment, Unit *tested,
                          GError **error)
{
    g_autoptr(GArray) tests = run_list_tests(store, run->id, error);
    const Unit *before = NULL;
    for (guint i = 0; tests && i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        if (test->unit != tested->sample && test->moment == moment)
            before = &test->attempt;
    }
    if (before)
        socket_check_doubt_repeat(before, tested);
    return tests != NULL;
}

bool orders_test_unit(Store *store, Rig *rig, const BurninRun *run, Moment moment, uint32_t unit,
                      const Operator *person, Unit *tested, GError **error)
{
    Suspects earlier;
    *tested = (Unit){0};
    if (!orders_read_suspects(store, run, moment, unit, &earlier, error))
        return false;
    Operator informed = *person;
    informed.open_suspects = &earlier.open;
    sequence_run(rig, &informed, tested);
    suspects_review(&earlier, tested);
    tested->sample = unit;
    if (!review_socket(store, run, moment, tested, error))
        return false;
    store_begin(store, true);
    return store_end(store, store_test(store, &rig->part, run, moment, tested, error), error);
}

bool orders_resume_socket_check(SocketCheck *check, Store *store, const BurninRun *run,
                                Moment moment, uint32_t unit, GError **error)
{
    g_autoptr(GArray) tests = run_list_tests(store, run->id, error);
    *check = (SocketCheck){0};
    for (guint i = 0; tests && i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        if (test->unit == unit && test->moment == moment)
            socket_check_follow(check, &test->attempt);
    }
    return tests != NULL;
}
