/* Takes a run from one phase to the next. */
#include "station/burnin/orders.h"
#include "station/burnin/run_context.h"

#include <math.h>

#define CHANGING_LOOK_S 60
#define SAVE_EVERY_S 600 /* the most credit that a crash forfeits */
#define AHEAD_S 86400    /* a run takes its equipment no longer before its time */

static void await_tests(Keeper *k, Moment moment)
{
    Store *store = k->s->store;
    if (k->run.slowest_s == TRANSFERS_UNTIMED) {
        k->idle = !keeper_ask(
            k, N_("Confirm that every transfer was within the profile's time, or else abort"));
        if (k->idle)
            return;
        k->run.slowest_s = 0;
        keeper_event(k, EVENT_NOTE, "%s", RUN_TRANSFERS_VOUCHED);
    }
    standin_test(k, moment);
    store_begin(store, false);
    const uint32_t unit = run_next_untested(store, k->run.id, moment);
    k->idle = !store_end(store, true, &k->failure) || unit;
    if (k->idle) {
        keeper_say(k, "%s oledqc burnin test %d",
                   moment == MOMENT_BEFORE ? N_("Give each unit its first test:")
                                           : N_("Give each unit its last test:"),
                   (int)k->run.id);
        return;
    }
    /* A person may have dropped some. */
    GArray *units = run_list_units(store, k->run.id, &k->failure);
    if (!units)
        return;
    g_array_unref(k->units);
    k->units = units;
    /* A run that an earlier release ordered has only now got its part file. */
    if (!orders_part(store, &k->run, &k->part, &k->failure))
        return;
    if (moment == MOMENT_BEFORE)
        verdict_of_first_tests(k);
    if (moment == MOMENT_AFTER || keeper_live_units(k) == 0)
        verdict_close(k);
    else
        keeper_enter(k, profile_is_manual(&k->profile) ? PHASE_STRESS : PHASE_QUEUED);
}

static void queue(Keeper *k)
{
    const bool early = k->run.start_s - g_get_real_time() / G_USEC_PER_SEC > AHEAD_S;
    const char *wait = k->run.paused ? N_("Paused")
                       : early       ? N_("Waiting for its time")
                                     : scheduler_grant(k->s, k);
    k->idle = wait != NULL;
    if (wait)
        keeper_say(k, "%s", wait);
    else
        keeper_enter(k, PHASE_LOADING);
}

static void load(Keeper *k)
{
    g_autoptr(GString) question = g_string_new("");
    if (!k->run.asking) {
        safety_steer(k, NULL);
        if (!k->inside || k->trouble || !handling_prepare(k, question))
            return;
        g_string_append(question, question->len ? " " : "");
        handling_explain_loading(k, question);
    }
    k->idle = !keeper_ask(k, question->str);
    if (!k->idle)
        keeper_enter(k, PHASE_STARTING);
}

static void start(Keeper *k)
{
    safety_steer(k, NULL);
    if (k->trouble || !k->inside)
        return;
    if (k->run.rounds == 0 && !k->on_tray && !sockets_read_in_room(k, MOMENT_BEFORE))
        return;
    const char *wait = k->run.paused  ? N_("Paused")
                       : k->door_open ? N_("Close the door")
                       : k->run.start_s > g_get_real_time() / G_USEC_PER_SEC
                           ? N_("Waiting for its time")
                           : NULL;
    k->idle = !k->reseat && wait;
    if (k->idle)
        keeper_say(k, "%s", wait);
    else
        keeper_enter(k, k->reseat ? PHASE_LOADING : PHASE_STRESS);
}

/* An aborted run ends even if the room cannot be reached, once it has had the time of a rest. */
static void go_back(Keeper *k)
{
    sockets_darken(k);
    safety_steer(k, NULL);
    if (k->run.aborted)
        k->run.step_s += stress_credit(k, true, false);
    const bool rested = k->run.step_s >= k->part.endurance.rest_s;
    g_autoptr(GString) warning = g_string_new("");
    if (k->run.aborted && ((k->inside && !k->run.drying) || rested) && handling_prepare(k, warning))
        verdict_close(k);
    else if (!k->run.aborted && k->inside && !k->trouble)
        keeper_enter(k, PHASE_RESTING);
}

/* The last test waits until each socket is proved dead, or the operator has seen the warning. */
static void release_units(Keeper *k)
{
    g_autoptr(GString) warning = g_string_new("");
    if (!k->run.asking && !handling_prepare(k, warning))
        return;
    k->idle = (k->run.asking || warning->len > 0) && !keeper_ask(k, warning->str);
    if (k->idle)
        return;
    k->run.drying = false;
    safety_stop_chamber(k);
    keeper_enter(k, PHASE_LAST_TEST);
}

static void rest(Keeper *k)
{
    const bool racked = k->run.site != NOWHERE;
    const double rest_s = k->part.endurance.rest_s;
    if (k->read_after || k->run.asking) {
        release_units(k);
        return;
    }
    if (racked)
        safety_steer(k, NULL);
    const bool well = !racked || (k->inside && !k->trouble);
    k->run.step_s =
        racked && !k->inside && !k->trouble ? 0 : k->run.step_s + stress_credit(k, well, false);
    k->vouched &= well;
    if (!well)
        return;
    keeper_say(k, N_("Resting in the room"));
    k->wait_s = fmin(k->s->settings->rack.watch_s, rest_s - k->run.step_s);
    if (k->run.step_s < rest_s || (racked && !k->on_tray && !sockets_read_in_room(k, MOMENT_AFTER)))
        return;
    k->read_after = true;
    k->wait_s = k->s->settings->rack.watch_s;
    release_units(k);
}

static void tend(Keeper *k)
{
    Burnin *run = &k->run;
    const bool watched = run->site != NOWHERE && run->phase < PHASE_LAST_TEST;
    if (watched)
        safety_survey(k);
    if (k->failure)
        return;
    if (run->aborted && !watched) {
        verdict_close(k);
    } else if (watched && run->phase != PHASE_RETURNING &&
               (run->aborted || (run->phase == PHASE_STRESS && keeper_live_units(k) == 0))) {
        keeper_enter(k, PHASE_RETURNING);
    } else if (run->phase == PHASE_FIRST_TEST || run->phase == PHASE_LAST_TEST) {
        await_tests(k, run->phase == PHASE_FIRST_TEST ? MOMENT_BEFORE : MOMENT_AFTER);
    } else {
        static void (*const works[])(Keeper *) = {
            [PHASE_QUEUED] = queue,       [PHASE_LOADING] = load,      [PHASE_STARTING] = start,
            [PHASE_STRESS] = stress_tend, [PHASE_RETURNING] = go_back, [PHASE_RESTING] = rest};
        works[run->phase](k);
    }
}

void phases_tend(Keeper *k)
{
    k->now_s = scheduler_now_s(k->s);
    k->wait_s = fmin(k->s->settings->rack.watch_s, CHANGING_LOOK_S);
    k->idle = k->door_open = false;
    k->trouble = TROUBLE_NONE;
    /* So that nothing is switched on while the store takes no record. */
    if (k->changed)
        keeper_save(k);
    tend(k);
    if (k->run.phase != PHASE_DONE)
        safety_conclude(k);
    if (k->changed || (!k->idle && k->now_s - k->saved_s >= SAVE_EVERY_S))
        keeper_save(k);
}
