/* Takes a run from one phase to the next. */
#include "station/burnin/orders.h"
#include "station/burnin/run_context.h"

#include <math.h>

#define CHANGING_POLL_S 60
#define SAVE_EVERY_S 600 /* the most credit that a crash forfeits */
#define AHEAD_S 86400    /* a run takes its equipment no longer before its time */

static void await_tests(RunContext *ctx, Moment moment)
{
    Store *store = ctx->scheduler->store;
    if (ctx->run.slowest_s == TRANSFERS_UNTIMED) {
        ctx->idle = !context_prompt(
            ctx, N_("Confirm that every transfer was within the profile's time, or else abort"));
        if (ctx->idle)
            return;
        ctx->run.slowest_s = 0;
        context_event(ctx, EVENT_NOTE, "%s", RUN_TRANSFERS_VOUCHED);
    }
    if (ctx->scheduler->simulation)
        ctx->scheduler->simulation->test_units(ctx, moment);
    store_begin(store, false);
    const uint32_t unit = run_next_untested(store, ctx->run.id, moment);
    ctx->idle = !store_end(store, true, &ctx->failure) || unit;
    if (ctx->idle) {
        context_set_status(ctx, "%s oledqc burnin test %d",
                           moment == MOMENT_BEFORE ? N_("Give each unit its first test:")
                                                   : N_("Give each unit its last test:"),
                           (int)ctx->run.id);
        return;
    }
    /* A person may have dropped some. */
    GArray *units = run_list_units(store, ctx->run.id, &ctx->failure);
    if (!units)
        return;
    g_array_unref(ctx->units);
    ctx->units = units;
    /* A run that an earlier release ordered has only now got its part file. */
    if (!orders_part(store, &ctx->run, &ctx->part, &ctx->failure))
        return;
    if (moment == MOMENT_BEFORE)
        judging_screen_first_tests(ctx);
    if (moment == MOMENT_AFTER || context_live_units(ctx) == 0)
        judging_close_run(ctx);
    else
        context_enter_phase(ctx, profile_is_manual(&ctx->profile) ? PHASE_STRESS : PHASE_QUEUED);
}

static void queue(RunContext *ctx)
{
    const bool early = ctx->run.start_s - g_get_real_time() / G_USEC_PER_SEC > AHEAD_S;
    const char *wait = ctx->run.paused ? N_("Paused")
                       : early         ? N_("Waiting for its time")
                                       : queue_assign_equipment(ctx->scheduler, ctx);
    ctx->idle = wait != NULL;
    if (wait)
        context_set_status(ctx, "%s", wait);
    else
        context_enter_phase(ctx, PHASE_LOADING);
}

static void load(RunContext *ctx)
{
    g_autoptr(GString) question = g_string_new("");
    if (!ctx->run.asking) {
        safety_steer_chamber(ctx, NULL);
        if (!ctx->inside || ctx->trouble || !handling_prepare(ctx, question))
            return;
        g_string_append(question, question->len ? " " : "");
        handling_explain_loading(ctx, question);
    }
    ctx->idle = !context_prompt(ctx, question->str);
    if (!ctx->idle)
        context_enter_phase(ctx, PHASE_STARTING);
}

static void start(RunContext *ctx)
{
    safety_steer_chamber(ctx, NULL);
    if (ctx->trouble || !ctx->inside)
        return;
    if (ctx->run.rounds == 0 && !ctx->on_tray && !sockets_read_in_room(ctx, MOMENT_BEFORE))
        return;
    const char *wait = ctx->run.paused  ? N_("Paused")
                       : ctx->door_open ? N_("Close the door")
                       : ctx->run.start_s > g_get_real_time() / G_USEC_PER_SEC
                           ? N_("Waiting for its time")
                           : NULL;
    ctx->idle = !ctx->reseat && wait;
    if (ctx->idle)
        context_set_status(ctx, "%s", wait);
    else
        context_enter_phase(ctx, ctx->reseat ? PHASE_LOADING : PHASE_STRESS);
}

/* An aborted run ends even if the room cannot be reached, once it has had the time of a rest. */
static void go_back(RunContext *ctx)
{
    sockets_switch_off(ctx);
    safety_steer_chamber(ctx, NULL);
    if (ctx->run.aborted)
        ctx->run.step_s += stress_credit(ctx, true, false);
    const bool rested = ctx->run.step_s >= ctx->part.endurance.rest_s;
    g_autoptr(GString) warning = g_string_new("");
    if (ctx->run.aborted && ((ctx->inside && !ctx->run.drying) || rested) &&
        handling_prepare(ctx, warning))
        judging_close_run(ctx);
    else if (!ctx->run.aborted && ctx->inside && !ctx->trouble)
        context_enter_phase(ctx, PHASE_RESTING);
}

/* The last test waits until each socket is proved dead, or the operator has seen the warning. */
static void release_units(RunContext *ctx)
{
    g_autoptr(GString) warning = g_string_new("");
    if (!ctx->run.asking && !handling_prepare(ctx, warning))
        return;
    ctx->idle = (ctx->run.asking || warning->len > 0) && !context_prompt(ctx, warning->str);
    if (ctx->idle)
        return;
    ctx->run.drying = false;
    safety_stop_chamber(ctx);
    context_enter_phase(ctx, PHASE_LAST_TEST);
}

static void rest(RunContext *ctx)
{
    const bool racked = ctx->run.site != NOWHERE;
    const double rest_s = ctx->part.endurance.rest_s;
    if (ctx->read_after || ctx->run.asking) {
        release_units(ctx);
        return;
    }
    if (racked)
        safety_steer_chamber(ctx, NULL);
    const bool well = !racked || (ctx->inside && !ctx->trouble);
    ctx->run.step_s = racked && !ctx->inside && !ctx->trouble
                          ? 0
                          : ctx->run.step_s + stress_credit(ctx, well, false);
    ctx->crediting &= well;
    if (!well)
        return;
    context_set_status(ctx, N_("Resting in the room"));
    ctx->wait_s = fmin(ctx->scheduler->settings->rack.watch_s, rest_s - ctx->run.step_s);
    if (ctx->run.step_s < rest_s ||
        (racked && !ctx->on_tray && !sockets_read_in_room(ctx, MOMENT_AFTER)))
        return;
    ctx->read_after = true;
    ctx->wait_s = ctx->scheduler->settings->rack.watch_s;
    release_units(ctx);
}

static void step_run(RunContext *ctx)
{
    BurninRun *run = &ctx->run;
    const bool watched = run->site != NOWHERE && run->phase < PHASE_LAST_TEST;
    if (watched)
        safety_check_equipment(ctx);
    if (ctx->failure)
        return;
    if (run->aborted && !watched) {
        judging_close_run(ctx);
    } else if (watched && run->phase != PHASE_RETURNING &&
               (run->aborted || (run->phase == PHASE_STRESS && context_live_units(ctx) == 0))) {
        context_enter_phase(ctx, PHASE_RETURNING);
    } else if (run->phase == PHASE_FIRST_TEST || run->phase == PHASE_LAST_TEST) {
        await_tests(ctx, run->phase == PHASE_FIRST_TEST ? MOMENT_BEFORE : MOMENT_AFTER);
    } else {
        static void (*const works[])(RunContext *) = {
            [PHASE_QUEUED] = queue,       [PHASE_LOADING] = load,      [PHASE_STARTING] = start,
            [PHASE_STRESS] = stress_step, [PHASE_RETURNING] = go_back, [PHASE_RESTING] = rest};
        works[run->phase](ctx);
    }
}

void phases_step(RunContext *ctx)
{
    ctx->now_s = scheduler_now_s(ctx->scheduler);
    ctx->wait_s = fmin(ctx->scheduler->settings->rack.watch_s, CHANGING_POLL_S);
    ctx->idle = ctx->door_open = false;
    ctx->trouble = TROUBLE_NONE;
    /* So that nothing is switched on while the store takes no record. */
    if (ctx->changed)
        context_save(ctx);
    step_run(ctx);
    if (ctx->run.phase != PHASE_DONE)
        safety_log_trouble(ctx);
    if (ctx->changed || (!ctx->idle && ctx->now_s - ctx->saved_s >= SAVE_EVERY_S))
        context_save(ctx);
}
