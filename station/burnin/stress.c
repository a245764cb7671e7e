/* A run's stress: what it is credited with, and when its modules are lit, refreshed and read. */
#include "station/burnin/run_context.h"

#include <math.h>

#define LATE_S 300 /* by which a look may be late, with every module being read */
#define TRANSFER_LOOK_S 5

/* No clock of the wall comes into it. Lit time is the least that the host and any fixture measured.
 */
double stress_credit(Keeper *k, bool well, bool lit)
{
    double seconds = k->vouched && well ? k->now_s - k->vouched_s : 0;
    if (seconds > k->s->settings->rack.watch_s + LATE_S) {
        keeper_event(k, EVENT_GAP, "nothing was watched for %.0f s, which are not credited",
                     seconds);
        seconds = 0;
    }
    for (uint32_t i = 0; well && lit && i < k->fixture_count; i++) {
        const uint32_t clock_ms = keeper_fixture(k, i)->clock_ms;
        seconds = fmin(seconds, (uint32_t)(clock_ms - k->vouched_ms[i]) / 1e3);
        k->vouched_ms[i] = clock_ms;
    }
    k->vouched = well;
    k->vouched_s = k->now_s;
    return fmax(seconds, 0);
}

static void next_step(Keeper *k)
{
    const int32_t step = ++k->run.step;
    k->run.step_s = k->steady_s = 0;
    k->vouched = false;
    k->changed = true;
    k->wait_s = 0;
    if (step == profile_steps(&k->profile))
        keeper_enter(k, k->run.site == NOWHERE ? PHASE_RESTING : PHASE_RETURNING);
    else if (!isnan(profile_stage(&k->profile, step)->transfer_s))
        k->transfer_since_s = k->now_s;
}

static void lose_transfer(Keeper *k)
{
    if (!isnan(k->transfer_since_s) && k->run.slowest_s == 0) {
        k->run.slowest_s = TRANSFERS_UNTIMED;
        keeper_event(k, EVENT_NOTE,
                     "a transfer was not timed, so the operator must vouch for the transfers");
    }
    k->transfer_since_s = NAN;
}

static void time_transfer(Keeper *k, const Stage *stage)
{
    const double took_s = k->now_s - k->transfer_since_s;
    if (!isfinite(took_s) || isnan(k->sensed.air.celsius)) {
        lose_transfer(k);
    } else if (fabs(k->sensed.air.celsius - stage->celsius) > k->part.endurance.within_celsius) {
        k->wait_s = fmin(k->wait_s, TRANSFER_LOOK_S);
    } else {
        if (took_s > stage->transfer_s && k->run.slowest_s <= 0)
            keeper_event(
                k, EVENT_ALARM,
                "a transfer took %.0f s, and the profile allows %.0f; the run can no longer pass",
                took_s, stage->transfer_s);
        k->run.slowest_s =
            took_s > stage->transfer_s ? fmax(k->run.slowest_s, took_s) : k->run.slowest_s;
        k->transfer_since_s = NAN;
    }
}

static void hold(Keeper *k)
{
    Burnin *run = &k->run;
    sockets_darken(k);
    safety_steer(k, NULL);
    k->steady_s = 0;
    lose_transfer(k);
    const bool drying = run->drying && k->inside && !k->trouble;
    k->dry_s = drying ? k->dry_s + stress_credit(k, true, false) : stress_credit(k, false, false);
    if (drying && k->dry_s >= k->part.endurance.rest_s) {
        run->drying = k->vouched = false;
        keeper_event(k, EVENT_NOTE, N_("the modules are dry"));
    }
    if (k->inside)
        keeper_say(k, "%s",
                   run->paused  ? N_("Paused")
                   : k->trouble ? N_("Held until the trouble is over")
                                : N_("Drying"));
    k->idle =
        run->paused && k->inside && !run->drying && (!k->trouble || k->trouble == TROUBLE_GRAVE);
}

static void wait_outside(Keeper *k, bool was_inside)
{
    sockets_darken(k);
    stress_credit(k, false, false);
    k->steady_s = 0;
    if (was_inside)
        keeper_event(k, EVENT_TOLERANCE, "left the tolerance, at %.1f C and %.0f %% RH",
                     k->run.celsius, 100 * k->run.humidity);
}

static double until_multiple(double now_s, double every_s)
{
    return every_s - fmod(now_s, every_s);
}

static void work_sockets(Keeper *k, const Stage *stage, bool ending)
{
    Burnin *run = &k->run;
    const double every_s = k->profile.read_every_s,
                 unsettled_s = k->part.endurance.settle_s - k->steady_s;
    const bool due = isnan(run->read_s) ||
                     floor(run->exposure_s / every_s) > floor(run->read_s / every_s) ||
                     (ending && run->exposure_s > run->read_s);
    const bool reading = due && k->vouched && unsettled_s <= 0;
    /* Every reading follows a refresh, so that none shows a picture that noise has spoilt. */
    if ((reading || !k->vouched ||
         k->refreshes != (int64_t)(run->exposure_s / k->profile.refresh_every_s)) &&
        !sockets_refresh(k, stage->load))
        return;
    if (reading && sockets_read(k, stage->load))
        run->read_s = run->exposure_s;
    k->wait_s = fmin(k->wait_s, fmin(until_multiple(run->exposure_s, every_s),
                                     until_multiple(run->exposure_s, k->profile.refresh_every_s)));
    if (!k->vouched || (due && unsettled_s > 0))
        k->wait_s = fmin(k->wait_s, k->vouched ? unsettled_s : 0);
}

static void expose(Keeper *k, const Stage *stage)
{
    Burnin *run = &k->run;
    const bool lit = stage->load != LOAD_OFF;
    const double credit_s = fmin(stress_credit(k, !lit || sockets_all_lit(k, stage->load), lit),
                                 stage->seconds - run->step_s);
    run->step_s += credit_s;
    run->exposure_s += credit_s;
    k->steady_s = k->vouched ? k->steady_s + credit_s : 0;
    const bool ending = run->step_s >= stage->seconds - 1e-6;
    if (profile_steps(&k->profile) > 1)
        keeper_say(k, "Cycle %d of %d, stage %d", run->step / (int)k->profile.stage_count + 1,
                   k->profile.cycles, run->step % (int)k->profile.stage_count + 1);
    else
        keeper_say(k, N_("Running"));
    k->wait_s = fmin(k->s->settings->rack.watch_s, stage->seconds - run->step_s);
    if (lit && !k->trouble)
        work_sockets(k, stage, ending);
    if (ending || !lit)
        sockets_darken(k);
    if (ending)
        next_step(k);
}

static void tend_by_hand(Keeper *k, const Stage *stage)
{
    g_autofree char *question = g_strdup_printf("Step %d of %d. %s", k->run.step + 1,
                                                profile_steps(&k->profile), stage->manual);
    k->idle = !keeper_ask(k, question);
    if (!k->idle) {
        keeper_event(k, EVENT_NOTE, "done: %s", question);
        next_step(k);
    }
}

void stress_tend(Keeper *k)
{
    Burnin *run = &k->run;
    const Stage *stage = profile_stage(&k->profile, run->step);
    if (stage->manual) {
        tend_by_hand(k, stage);
        return;
    }
    const bool was_inside = k->inside && k->steered_for == stage && k->vouched;
    if (!k->trouble && !run->paused && !run->drying) {
        safety_steer(k, stage);
        time_transfer(k, stage);
    }
    if (!run->drying && stage->load &&
        !(fabs(run->celsius - stage->celsius) > k->part.endurance.within_celsius) &&
        steering_sees_dew(&k->sensed)) {
        run->drying = true;
        keeper_event(k, EVENT_ALARM,
                     "there is dew on the rack; the modules are dried before they are powered");
    }
    if (k->trouble || run->paused || run->drying)
        hold(k);
    else if (k->inside)
        expose(k, stage);
    else
        wait_outside(k, was_inside);
}
