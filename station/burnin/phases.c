#include "station/burnin/phases.h"

#include "station/burnin/handling.h"
#include "station/burnin/judging.h"
#include "station/burnin/orders.h"
#include "station/burnin/queue.h"
#include "station/burnin/safety.h"
#include "station/burnin/sockets.h"
#include "station/burnin/stress.h"

#include <math.h>

/* The longest time between two polls while the climate changes or a person is awaited. */
#define CHANGING_POLL_S 60
/* A run is stored at least this often, so a crash loses no more credited time than this. */
#define SAVE_EVERY_S 600
/* A run takes its equipment at most one day before its start time. */
#define RESERVE_AHEAD_S 86400

static int64_t seconds_until_start(const BurninRun *run)
{
    return run->start_s - g_get_real_time() / G_USEC_PER_SEC;
}

static void idle_with_status(RunContext *ctx, const char *status)
{
    ctx->idle = true;
    context_set_status(ctx, "%s", status);
}

/* Returns false while the operator has yet to confirm the transfers that could not be timed. */
static bool confirm_untimed_transfers(RunContext *ctx)
{
    if (ctx->run.slowest_s != TRANSFERS_UNTIMED)
        return true;
    if (!context_prompt(
            ctx, N_("Confirm that every transfer was within the profile's time, or else abort")))
        return false;
    ctx->run.slowest_s = 0;
    context_event(ctx, EVENT_NOTE, "%s", RUN_TRANSFERS_CONFIRMED);
    return true;
}

/* Returns whether every live unit has that test's verdict. If not, it asks for the tests. */
static bool all_units_tested(RunContext *ctx, Moment moment)
{
    Store *store = ctx->scheduler->store;
    if (ctx->scheduler->simulation)
        ctx->scheduler->simulation->test_units(ctx, moment);
    if (ctx->failure)
        return false;
    store_begin(store, false);
    const uint32_t untested = run_next_untested(store, ctx->run.id, moment);
    if (!store_end(store, true, &ctx->failure))
        return false;
    if (untested)
        context_set_status(ctx, "%s oledqc burnin test %d",
                           moment == MOMENT_BEFORE ? N_("Give each unit its first test:")
                                                   : N_("Give each unit its last test:"),
                           (int)ctx->run.id);
    return untested == 0;
}

/* Other programs have worked on the run during the tests. A person may have dropped some units, and
 * a run that an earlier release ordered has only now got its part file. */
static bool reload_after_tests(RunContext *ctx)
{
    Store *store = ctx->scheduler->store;
    GArray *units = run_list_units(store, ctx->run.id, &ctx->failure);
    if (!units)
        return false;
    g_array_unref(ctx->units);
    ctx->units = units;
    return orders_load_part(store, &ctx->run, &ctx->part, &ctx->failure);
}

/* Returns true when the tests are done and the run can be judged by them. */
static bool await_tests(RunContext *ctx, Moment moment)
{
    if (!confirm_untimed_transfers(ctx) || !all_units_tested(ctx, moment)) {
        ctx->idle = true;
        return false;
    }
    return reload_after_tests(ctx);
}

static void step_first_test(RunContext *ctx)
{
    if (!await_tests(ctx, MOMENT_BEFORE))
        return;
    judging_screen_first_tests(ctx);
    if (context_live_units(ctx) == 0)
        judging_close_run(ctx);
    else
        context_enter_phase(ctx, profile_is_manual(&ctx->profile) ? PHASE_STRESS : PHASE_QUEUED);
}

static void step_queued(RunContext *ctx)
{
    if (ctx->run.paused)
        idle_with_status(ctx, N_("Paused"));
    else if (seconds_until_start(&ctx->run) > RESERVE_AHEAD_S)
        idle_with_status(ctx, N_("Waiting for its time"));
    else if (queue_assign_equipment(ctx))
        context_enter_phase(ctx, PHASE_LOADING);
    else
        ctx->idle = true;
}

static void step_loading(RunContext *ctx)
{
    g_autoptr(GString) prompt = g_string_new("");
    if (!ctx->run.asking) {
        safety_steer_chamber(ctx, NULL);
        if (!ctx->inside || ctx->trouble)
            return;
        if (!handling_prepare(ctx, prompt))
            return;
        if (prompt->len > 0)
            g_string_append_c(prompt, ' ');
        handling_explain_loading(ctx, prompt);
    }
    if (context_prompt(ctx, prompt->str))
        context_enter_phase(ctx, PHASE_STARTING);
    else
        ctx->idle = true;
}

static void step_starting(RunContext *ctx)
{
    safety_steer_chamber(ctx, NULL);
    if (ctx->trouble || !ctx->inside)
        return;
    const bool needs_reference = ctx->run.rounds == 0 && !ctx->on_tray;
    if (needs_reference && !sockets_read_in_room(ctx, MOMENT_BEFORE))
        return;
    if (ctx->reseat)
        context_enter_phase(ctx, PHASE_LOADING);
    else if (ctx->run.paused)
        idle_with_status(ctx, N_("Paused"));
    else if (ctx->door_open)
        idle_with_status(ctx, N_("Close the door"));
    else if (seconds_until_start(&ctx->run) > 0)
        idle_with_status(ctx, N_("Waiting for its time"));
    else
        context_enter_phase(ctx, PHASE_STRESS);
}

/* An aborted run ends when its modules are dry and at room conditions. If that cannot be reached,
 * it ends after the time of a rest. */
static void end_aborted_run(RunContext *ctx)
{
    ctx->run.step_s += stress_credit(ctx, true, false);
    const bool safe_to_open = ctx->inside && !ctx->run.drying;
    if (!safe_to_open && ctx->run.step_s < ctx->part.reliability.rest_s)
        return;
    g_autoptr(GString) warning = g_string_new("");
    if (handling_prepare(ctx, warning))
        judging_close_run(ctx);
}

static void step_returning(RunContext *ctx)
{
    sockets_switch_off(ctx);
    safety_steer_chamber(ctx, NULL);
    if (ctx->run.aborted)
        end_aborted_run(ctx);
    else if (ctx->inside && !ctx->trouble)
        context_enter_phase(ctx, PHASE_RESTING);
}

/* The last test waits until each socket is proved dead, or the operator has seen the warning. */
static void release_units(RunContext *ctx)
{
    g_autoptr(GString) warning = g_string_new("");
    if (!ctx->run.asking && !handling_prepare(ctx, warning))
        return;
    const bool needs_confirmation = ctx->run.asking || warning->len > 0;
    if (needs_confirmation && !context_prompt(ctx, warning->str)) {
        ctx->idle = true;
        return;
    }
    ctx->run.drying = false;
    safety_stop_chamber(ctx);
    context_enter_phase(ctx, PHASE_LAST_TEST);
}

/* Returns whether modules in the rack are resting. A trouble only interrupts their rest. If the
 * climate leaves room conditions, the rest starts again. */
static bool keep_room_conditions(RunContext *ctx)
{
    safety_steer_chamber(ctx, NULL);
    if (ctx->inside && !ctx->trouble)
        return true;
    if (!ctx->trouble)
        ctx->run.step_s = 0;
    ctx->crediting = false;
    return false;
}

static void step_resting(RunContext *ctx)
{
    const bool in_rack = ctx->run.site != NOWHERE;
    const double rest_s = ctx->part.reliability.rest_s;
    const double poll_s = ctx->scheduler->settings->rack.poll_s;
    if (ctx->read_after || ctx->run.asking) {
        release_units(ctx);
        return;
    }
    if (in_rack && !keep_room_conditions(ctx))
        return;
    ctx->run.step_s += stress_credit(ctx, true, false);
    context_set_status(ctx, N_("Resting in the room"));
    ctx->wait_s = fmin(poll_s, rest_s - ctx->run.step_s);
    if (ctx->run.step_s < rest_s)
        return;
    const bool in_sockets = in_rack && !ctx->on_tray;
    if (in_sockets && !sockets_read_in_room(ctx, MOMENT_AFTER))
        return;
    ctx->read_after = true;
    ctx->wait_s = poll_s;
    release_units(ctx);
}

static void step_last_test(RunContext *ctx)
{
    if (await_tests(ctx, MOMENT_AFTER))
        judging_close_run(ctx);
}

static void step_phase(RunContext *ctx)
{
    switch (ctx->run.phase) {
    case PHASE_FIRST_TEST:
        step_first_test(ctx);
        break;
    case PHASE_QUEUED:
        step_queued(ctx);
        break;
    case PHASE_LOADING:
        step_loading(ctx);
        break;
    case PHASE_STARTING:
        step_starting(ctx);
        break;
    case PHASE_STRESS:
        stress_step(ctx);
        break;
    case PHASE_RETURNING:
        step_returning(ctx);
        break;
    case PHASE_RESTING:
        step_resting(ctx);
        break;
    case PHASE_LAST_TEST:
        step_last_test(ctx);
        break;
    case PHASE_DONE:
        break;
    }
}

static bool must_return_early(const RunContext *ctx)
{
    if (ctx->run.phase == PHASE_RETURNING)
        return false;
    if (ctx->run.aborted)
        return true;
    return ctx->run.phase == PHASE_STRESS && context_live_units(ctx) == 0;
}

static void step_run(RunContext *ctx)
{
    const bool has_equipment = ctx->run.site != NOWHERE && phase_uses_rack(ctx->run.phase);
    if (has_equipment)
        safety_check_equipment(ctx);
    if (ctx->failure)
        return;
    if (ctx->run.aborted && !has_equipment)
        judging_close_run(ctx);
    else if (has_equipment && must_return_early(ctx))
        context_enter_phase(ctx, PHASE_RETURNING);
    else
        step_phase(ctx);
}

void phases_step(RunContext *ctx)
{
    ctx->now_s = scheduler_now_s(ctx->scheduler);
    ctx->wait_s = fmin(ctx->scheduler->settings->rack.poll_s, CHANGING_POLL_S);
    ctx->idle = false;
    ctx->door_open = false;
    ctx->trouble = TROUBLE_NONE;
    /* Saving first shows whether the store works, before anything is switched on. */
    if (ctx->changed)
        context_save(ctx);
    step_run(ctx);
    if (ctx->run.phase != PHASE_DONE)
        safety_log_trouble(ctx);
    const bool save_is_due = !ctx->idle && ctx->now_s - ctx->saved_s >= SAVE_EVERY_S;
    if (ctx->changed || save_is_due)
        context_save(ctx);
}
