#include "station/burnin/stress.h"

#include "station/burnin/safety.h"
#include "station/burnin/sockets.h"

#include <math.h>

/* A poll may be this late and still be credited. It is enough to read every module of a full
 * rack. */
#define MAX_LATE_S 300
/* The time between two polls while a transfer is being timed. */
#define TRANSFER_POLL_S 5
/* The rounding error that a sum of credited times may have. */
#define ROUNDING_S 1e-6

double stress_credit(RunContext *ctx, bool well, bool lit)
{
    double seconds = ctx->crediting && well ? ctx->now_s - ctx->credited_until_s : 0;
    if (seconds > ctx->scheduler->settings->rack.poll_s + MAX_LATE_S) {
        context_event(ctx, EVENT_GAP, "nothing was watched for %.0f s, which are not credited",
                      seconds);
        seconds = 0;
    }
    for (uint32_t i = 0; well && lit && i < ctx->fixture_count; i++) {
        const uint32_t clock_ms = context_fixture(ctx, i)->clock_ms;
        seconds = fmin(seconds, (uint32_t)(clock_ms - ctx->credited_until_ms[i]) / 1e3);
        ctx->credited_until_ms[i] = clock_ms;
    }
    ctx->crediting = well;
    ctx->credited_until_s = ctx->now_s;
    return fmax(seconds, 0);
}

static void next_step(RunContext *ctx)
{
    const int32_t step = ++ctx->run.step;
    ctx->run.step_s = 0;
    ctx->steady_s = 0;
    ctx->crediting = false;
    ctx->changed = true;
    ctx->wait_s = 0;
    if (step == profile_steps(&ctx->profile))
        context_enter_phase(ctx, ctx->run.site == NOWHERE ? PHASE_RESTING : PHASE_RETURNING);
    else if (!isnan(profile_stage(&ctx->profile, step)->transfer_s))
        ctx->transfer_since_s = ctx->now_s;
}

/* Stops timing the present transfer, if there is one. The operator must confirm it later. */
static void abandon_transfer_timing(RunContext *ctx)
{
    if (!isnan(ctx->transfer_since_s) && ctx->run.slowest_s == 0) {
        ctx->run.slowest_s = TRANSFERS_UNTIMED;
        context_event(ctx, EVENT_NOTE,
                      "a transfer was not timed, so the operator must vouch for the transfers");
    }
    ctx->transfer_since_s = NAN;
}

/* A transfer ends when the chamber's own sensor is within tolerance of the new stage. */
static void time_transfer(RunContext *ctx, const Stage *stage)
{
    const double took_s = ctx->now_s - ctx->transfer_since_s;
    if (!isfinite(took_s) || isnan(ctx->climate.air.celsius)) {
        abandon_transfer_timing(ctx);
        return;
    }
    if (fabs(ctx->climate.air.celsius - stage->celsius) > ctx->part.reliability.within_celsius) {
        ctx->wait_s = fmin(ctx->wait_s, TRANSFER_POLL_S);
        return;
    }
    ctx->transfer_since_s = NAN;
    if (took_s > stage->transfer_s) {
        const bool is_first = ctx->run.slowest_s <= 0;
        if (is_first)
            context_event(
                ctx, EVENT_ALARM,
                "a transfer took %.0f s, and the profile allows %.0f; the run can no longer pass",
                took_s, stage->transfer_s);
        ctx->run.slowest_s = fmax(ctx->run.slowest_s, took_s);
    }
}

/* Wet modules count as dry after an unbroken rest at room conditions. */
static void credit_drying(RunContext *ctx)
{
    if (!ctx->run.drying || !ctx->inside || ctx->trouble) {
        ctx->crediting = false;
        ctx->dry_s = 0;
        return;
    }
    ctx->dry_s += stress_credit(ctx, true, false);
    if (ctx->dry_s >= ctx->part.reliability.rest_s) {
        ctx->run.drying = false;
        ctx->crediting = false;
        context_event(ctx, EVENT_NOTE, N_("the modules are dry"));
    }
}

static bool must_interrupt(const RunContext *ctx)
{
    return ctx->trouble || ctx->run.paused || ctx->run.drying;
}

/* Keeps the modules off and at room conditions, during a pause, a trouble or their drying. */
static void interrupt_stress(RunContext *ctx)
{
    sockets_switch_off(ctx);
    safety_steer_chamber(ctx, NULL);
    ctx->steady_s = 0;
    abandon_transfer_timing(ctx);
    credit_drying(ctx);
    if (!ctx->inside)
        return;
    if (ctx->run.paused) {
        const bool trouble_can_pass = ctx->trouble && ctx->trouble != TROUBLE_CRITICAL;
        ctx->idle = !ctx->run.drying && !trouble_can_pass;
        context_set_status(ctx, N_("Paused"));
    } else if (ctx->trouble) {
        context_set_status(ctx, N_("Held until the trouble is over"));
    } else {
        context_set_status(ctx, N_("Drying"));
    }
}

static void wait_for_climate(RunContext *ctx, bool was_inside)
{
    sockets_switch_off(ctx);
    ctx->crediting = false;
    ctx->steady_s = 0;
    if (was_inside)
        context_event(ctx, EVENT_TOLERANCE, "left the tolerance, at %.1f C and %.0f %% RH",
                      ctx->run.celsius, 100 * ctx->run.humidity);
}

static void poll_within(RunContext *ctx, double seconds)
{
    ctx->wait_s = fmin(ctx->wait_s, seconds);
}

static double until_next_multiple(double now_s, double every_s)
{
    return every_s - fmod(now_s, every_s);
}

/* Readings are due at the start, once in each interval, and at the end of each stage. */
static bool readings_are_due(const RunContext *ctx, bool stage_ends)
{
    const BurninRun *run = &ctx->run;
    const double every_s = ctx->profile.read_every_s;
    if (isnan(run->read_s))
        return true;
    if (stage_ends && run->exposure_s > run->read_s)
        return true;
    return floor(run->exposure_s / every_s) > floor(run->read_s / every_s);
}

static bool refresh_is_due(const RunContext *ctx)
{
    const int64_t interval = (int64_t)(ctx->run.exposure_s / ctx->profile.refresh_every_s);
    return !ctx->crediting || ctx->refreshes != interval;
}

static void refresh_and_read(RunContext *ctx, const Stage *stage, bool stage_ends)
{
    BurninRun *run = &ctx->run;
    const double unsettled_s = ctx->part.reliability.settle_s - ctx->steady_s;
    const bool due = readings_are_due(ctx, stage_ends);
    const bool read_now = due && ctx->crediting && unsettled_s <= 0;
    /* Every reading follows a refresh, so that none shows a picture that noise has spoilt. */
    if (read_now || refresh_is_due(ctx)) {
        if (!sockets_refresh(ctx, stage->load))
            return;
    }
    if (read_now && sockets_read(ctx, stage->load))
        run->read_s = run->exposure_s;
    poll_within(ctx, until_next_multiple(run->exposure_s, ctx->profile.read_every_s));
    poll_within(ctx, until_next_multiple(run->exposure_s, ctx->profile.refresh_every_s));
    /* Modules that have just been lit earn time only from the next poll on. */
    if (!ctx->crediting)
        poll_within(ctx, 0);
    else if (due && unsettled_s > 0)
        poll_within(ctx, unsettled_s);
}

static void show_progress(RunContext *ctx)
{
    const int stages = (int)ctx->profile.stage_count;
    if (profile_steps(&ctx->profile) > 1)
        context_set_status(ctx, "Cycle %d of %d, stage %d", ctx->run.step / stages + 1,
                           ctx->profile.cycles, ctx->run.step % stages + 1);
    else
        context_set_status(ctx, N_("Running"));
}

static void apply_stress(RunContext *ctx, const Stage *stage)
{
    BurninRun *run = &ctx->run;
    const bool lit = stage->load != LOAD_OFF;
    const bool well = !lit || sockets_all_lit(ctx, stage->load);
    const double credit_s = fmin(stress_credit(ctx, well, lit), stage->seconds - run->step_s);
    run->step_s += credit_s;
    run->exposure_s += credit_s;
    ctx->steady_s = ctx->crediting ? ctx->steady_s + credit_s : 0;
    const bool stage_ends = run->step_s >= stage->seconds - ROUNDING_S;
    show_progress(ctx);
    ctx->wait_s = fmin(ctx->scheduler->settings->rack.poll_s, stage->seconds - run->step_s);
    if (lit && !ctx->trouble)
        refresh_and_read(ctx, stage, stage_ends);
    if (stage_ends || !lit)
        sockets_switch_off(ctx);
    if (stage_ends)
        next_step(ctx);
}

static void step_manual_stage(RunContext *ctx, const Stage *stage)
{
    g_autofree char *prompt = g_strdup_printf("Step %d of %d. %s", ctx->run.step + 1,
                                              profile_steps(&ctx->profile), stage->manual);
    if (!context_prompt(ctx, prompt)) {
        ctx->idle = true;
        return;
    }
    context_event(ctx, EVENT_NOTE, "done: %s", prompt);
    next_step(ctx);
}

/* Dew matters only where the modules are to be powered, which is at a lit stage's temperature. */
static void check_for_dew(RunContext *ctx, const Stage *stage)
{
    if (ctx->run.drying || stage->load == LOAD_OFF)
        return;
    if (fabs(ctx->run.celsius - stage->celsius) > ctx->part.reliability.within_celsius)
        return;
    if (!chamber_control_sees_dew(&ctx->climate))
        return;
    ctx->run.drying = true;
    context_event(ctx, EVENT_ALARM,
                  "there is dew on the rack; the modules are dried before they are powered");
}

void stress_step(RunContext *ctx)
{
    const Stage *stage = profile_stage(&ctx->profile, ctx->run.step);
    if (stage->manual) {
        step_manual_stage(ctx, stage);
        return;
    }
    const bool was_inside = ctx->inside && ctx->steered_for == stage && ctx->crediting;
    if (!must_interrupt(ctx)) {
        safety_steer_chamber(ctx, stage);
        time_transfer(ctx, stage);
    }
    check_for_dew(ctx, stage);
    if (must_interrupt(ctx))
        interrupt_stress(ctx);
    else if (ctx->inside)
        apply_stress(ctx, stage);
    else
        wait_for_climate(ctx, was_inside);
}
