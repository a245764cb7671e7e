/* A run's stress: what it is credited with, and when its modules are lit, refreshed and read. */
#include "station/burnin/run_context.h"

#include <math.h>

#define LATE_S 300 /* by which a look may be late, with every module being read */
#define TRANSFER_POLL_S 5

/* No clock of the wall comes into it. Lit time is the least that the host and any fixture measured.
 */
double stress_credit(RunContext *ctx, bool well, bool lit)
{
    double seconds = ctx->crediting && well ? ctx->now_s - ctx->credited_until_s : 0;
    if (seconds > ctx->scheduler->settings->rack.watch_s + LATE_S) {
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
    ctx->run.step_s = ctx->steady_s = 0;
    ctx->crediting = false;
    ctx->changed = true;
    ctx->wait_s = 0;
    if (step == profile_steps(&ctx->profile))
        context_enter_phase(ctx, ctx->run.site == NOWHERE ? PHASE_RESTING : PHASE_RETURNING);
    else if (!isnan(profile_stage(&ctx->profile, step)->transfer_s))
        ctx->transfer_since_s = ctx->now_s;
}

static void lose_transfer(RunContext *ctx)
{
    if (!isnan(ctx->transfer_since_s) && ctx->run.slowest_s == 0) {
        ctx->run.slowest_s = TRANSFERS_UNTIMED;
        context_event(ctx, EVENT_NOTE,
                      "a transfer was not timed, so the operator must vouch for the transfers");
    }
    ctx->transfer_since_s = NAN;
}

static void time_transfer(RunContext *ctx, const Stage *stage)
{
    const double took_s = ctx->now_s - ctx->transfer_since_s;
    if (!isfinite(took_s) || isnan(ctx->climate.air.celsius)) {
        lose_transfer(ctx);
    } else if (fabs(ctx->climate.air.celsius - stage->celsius) >
               ctx->part.endurance.within_celsius) {
        ctx->wait_s = fmin(ctx->wait_s, TRANSFER_POLL_S);
    } else {
        if (took_s > stage->transfer_s && ctx->run.slowest_s <= 0)
            context_event(
                ctx, EVENT_ALARM,
                "a transfer took %.0f s, and the profile allows %.0f; the run can no longer pass",
                took_s, stage->transfer_s);
        ctx->run.slowest_s =
            took_s > stage->transfer_s ? fmax(ctx->run.slowest_s, took_s) : ctx->run.slowest_s;
        ctx->transfer_since_s = NAN;
    }
}

static void hold(RunContext *ctx)
{
    BurninRun *run = &ctx->run;
    sockets_switch_off(ctx);
    safety_steer_chamber(ctx, NULL);
    ctx->steady_s = 0;
    lose_transfer(ctx);
    const bool drying = run->drying && ctx->inside && !ctx->trouble;
    ctx->dry_s =
        drying ? ctx->dry_s + stress_credit(ctx, true, false) : stress_credit(ctx, false, false);
    if (drying && ctx->dry_s >= ctx->part.endurance.rest_s) {
        run->drying = ctx->crediting = false;
        context_event(ctx, EVENT_NOTE, N_("the modules are dry"));
    }
    if (ctx->inside)
        context_set_status(ctx, "%s",
                           run->paused    ? N_("Paused")
                           : ctx->trouble ? N_("Held until the trouble is over")
                                          : N_("Drying"));
    ctx->idle = run->paused && ctx->inside && !run->drying &&
                (!ctx->trouble || ctx->trouble == TROUBLE_CRITICAL);
}

static void wait_outside(RunContext *ctx, bool was_inside)
{
    sockets_switch_off(ctx);
    stress_credit(ctx, false, false);
    ctx->steady_s = 0;
    if (was_inside)
        context_event(ctx, EVENT_TOLERANCE, "left the tolerance, at %.1f C and %.0f %% RH",
                      ctx->run.celsius, 100 * ctx->run.humidity);
}

static double until_multiple(double now_s, double every_s)
{
    return every_s - fmod(now_s, every_s);
}

static void work_sockets(RunContext *ctx, const Stage *stage, bool ending)
{
    BurninRun *run = &ctx->run;
    const double every_s = ctx->profile.read_every_s,
                 unsettled_s = ctx->part.endurance.settle_s - ctx->steady_s;
    const bool due = isnan(run->read_s) ||
                     floor(run->exposure_s / every_s) > floor(run->read_s / every_s) ||
                     (ending && run->exposure_s > run->read_s);
    const bool reading = due && ctx->crediting && unsettled_s <= 0;
    /* Every reading follows a refresh, so that none shows a picture that noise has spoilt. */
    if ((reading || !ctx->crediting ||
         ctx->refreshes != (int64_t)(run->exposure_s / ctx->profile.refresh_every_s)) &&
        !sockets_refresh(ctx, stage->load))
        return;
    if (reading && sockets_read(ctx, stage->load))
        run->read_s = run->exposure_s;
    ctx->wait_s =
        fmin(ctx->wait_s, fmin(until_multiple(run->exposure_s, every_s),
                               until_multiple(run->exposure_s, ctx->profile.refresh_every_s)));
    if (!ctx->crediting || (due && unsettled_s > 0))
        ctx->wait_s = fmin(ctx->wait_s, ctx->crediting ? unsettled_s : 0);
}

static void expose(RunContext *ctx, const Stage *stage)
{
    BurninRun *run = &ctx->run;
    const bool lit = stage->load != LOAD_OFF;
    const double credit_s = fmin(stress_credit(ctx, !lit || sockets_all_lit(ctx, stage->load), lit),
                                 stage->seconds - run->step_s);
    run->step_s += credit_s;
    run->exposure_s += credit_s;
    ctx->steady_s = ctx->crediting ? ctx->steady_s + credit_s : 0;
    const bool ending = run->step_s >= stage->seconds - 1endurance-6;
    if (profile_steps(&ctx->profile) > 1)
        context_set_status(ctx, "Cycle %d of %d, stage %d",
                           run->step / (int)ctx->profile.stage_count + 1, ctx->profile.cycles,
                           run->step % (int)ctx->profile.stage_count + 1);
    else
        context_set_status(ctx, N_("Running"));
    ctx->wait_s = fmin(ctx->scheduler->settings->rack.watch_s, stage->seconds - run->step_s);
    if (lit && !ctx->trouble)
        work_sockets(ctx, stage, ending);
    if (ending || !lit)
        sockets_switch_off(ctx);
    if (ending)
        next_step(ctx);
}

static void step_by_hand(RunContext *ctx, const Stage *stage)
{
    g_autofree char *question = g_strdup_printf("Step %d of %d. %s", ctx->run.step + 1,
                                                profile_steps(&ctx->profile), stage->manual);
    ctx->idle = !context_prompt(ctx, question);
    if (!ctx->idle) {
        context_event(ctx, EVENT_NOTE, "done: %s", question);
        next_step(ctx);
    }
}

void stress_step(RunContext *ctx)
{
    BurninRun *run = &ctx->run;
    const Stage *stage = profile_stage(&ctx->profile, run->step);
    if (stage->manual) {
        step_by_hand(ctx, stage);
        return;
    }
    const bool was_inside = ctx->inside && ctx->steered_for == stage && ctx->crediting;
    if (!ctx->trouble && !run->paused && !run->drying) {
        safety_steer_chamber(ctx, stage);
        time_transfer(ctx, stage);
    }
    if (!run->drying && stage->load &&
        !(fabs(run->celsius - stage->celsius) > ctx->part.endurance.within_celsius) &&
        chamber_control_sees_dew(&ctx->climate)) {
        run->drying = true;
        context_event(ctx, EVENT_ALARM,
                      "there is dew on the rack; the modules are dried before they are powered");
    }
    if (ctx->trouble || run->paused || run->drying)
        hold(ctx);
    else if (ctx->inside)
        expose(ctx, stage);
    else
        wait_outside(ctx, was_inside);
}
