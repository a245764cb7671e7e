/* Watches the equipment of one run, makes it safe when something is wrong, and steers the chamber.
 */
#include "station/burnin/run_context.h"

#include <math.h>
#include <string.h>

#define STALLED_S (4 * 3600.0)

static bool in_chamber(const RunContext *ctx)
{
    return ctx->run.site == SITE_CHAMBER;
}

/* Of the troubles of one look the worst is named, and each new one raises one alarm. */
void safety_raise_trouble(RunContext *ctx, Trouble trouble, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    ctx->crediting = false;
    if (trouble <= ctx->trouble)
        return;
    ctx->trouble = trouble;
    g_autofree char *whole = g_strconcat(
        words,
        trouble == TROUBLE_CRITICAL && !g_str_has_suffix(words, UNTIL_RESUMED) ? UNTIL_RESUMED : "",
        NULL);
    record_set_text(ctx->trouble_text, sizeof ctx->trouble_text, whole);
    if (trouble == TROUBLE_CRITICAL && !ctx->run.paused)
        ctx->run.paused = ctx->pausing = ctx->changed = true;
}

void safety_log_trouble(RunContext *ctx)
{
    if (ctx->trouble)
        sockets_switch_off(ctx);
    if (ctx->trouble == ctx->last_trouble)
        return;
    if (!ctx->trouble)
        context_event(ctx, EVENT_NOTE, N_("the trouble is over"));
    else if (ctx->last_trouble != TROUBLE_BEFORE_RESTART || ctx->pausing)
        context_event(ctx, EVENT_ALARM, "%s", ctx->trouble_text);
    g_strlcpy(ctx->run.trouble, ctx->trouble ? ctx->trouble_text : "", sizeof ctx->run.trouble);
    ctx->last_trouble = ctx->trouble;
    ctx->changed = true;
}

bool safety_renew_lease(RunContext *ctx, RackFixture *fixture)
{
    const Endurance *endurance = &ctx->part.endurance;
    g_autoptr(GError) error = NULL;
    if (rack_lease(&ctx->scheduler->rack, fixture,
                   fmin(chamber_control_too_hot(&ctx->profile, &ctx->part),
                        endurance->operating.max + endurance->within_celsius),
                   &error))
        return true;
    /* While the operator changes between carrier and tray probe, no climate sensor answers. */
    const bool changing = ctx->run.phase == PHASE_LOADING && ctx->run.asking && fixture->open &&
                          fixture->fixture.outcome == OUTCOME_INSTRUMENT;
    if (!changing)
        safety_raise_trouble(ctx, TROUBLE_FIXTURE, "fixture %u is lost: %s", fixture->serial,
                             error->message);
    return false;
}

static void survey_chamber(RunContext *ctx)
{
    const Chamber *chamber = &ctx->scheduler->chamber;
    g_autoptr(GError) error = NULL;
    if (chamber->read && !chamber->read(chamber->device, &ctx->climate.air, &error)) {
        ctx->climate.air = (Air){NAN, NAN};
        safety_raise_trouble(ctx, TROUBLE_CHAMBER, "the chamber is lost: %s", error->message);
    }
    /* However briefly it was open. */
    ctx->door_open = ctx->scheduler->door ? controls_tripped(ctx->scheduler->door) != NULL
                                          : wiring_is_used(&ctx->scheduler->settings->rack.door);
    controls_arm(ctx->scheduler->door);
    const bool at_room = chamber_control_inside(NULL, &ctx->part, &ctx->climate, true);
    if (!ctx->door_open || ctx->run.phase < PHASE_STRESS ||
        (at_room && (ctx->run.phase != PHASE_STRESS || ctx->run.paused)))
        return;
    safety_raise_trouble(ctx, TROUBLE_DOOR,
                         N_("the chamber's door is open, or its switch cannot be read"));
    if (!ctx->run.drying && !(ctx->climate.coldest >= ctx->part.room_celsius.min)) {
        ctx->run.drying = true;
        context_event(
            ctx, EVENT_NOTE,
            "room air has reached cold modules, so they are dried before they are powered");
    }
}

static double excess(const Endurance *endurance, double celsius)
{
    return fmax(celsius - endurance->storage.max, endurance->storage.min - celsius) -
           endurance->within_celsius;
}

static void check_extremes(RunContext *ctx)
{
    const Endurance *endurance = &ctx->part.endurance;
    const double hottest = fmax(ctx->climate.hottest, ctx->climate.air.celsius),
                 coldest = fmin(ctx->climate.coldest, ctx->climate.air.celsius);
    if (hottest > chamber_control_too_hot(&ctx->profile, &ctx->part))
        safety_raise_trouble(ctx, TROUBLE_CRITICAL, "over-temperature: %.1f C", hottest);
    if (in_chamber(ctx) && coldest < chamber_control_too_cold(&ctx->profile, &ctx->part))
        safety_raise_trouble(ctx, TROUBLE_CRITICAL, "under-temperature: %.1f C", coldest);
    const double worst =
        excess(endurance, ctx->climate.hottest) > excess(endurance, ctx->climate.coldest)
            ? ctx->climate.hottest
            : ctx->climate.coldest;
    if (excess(endurance, worst) > fmax(0, excess(endurance, ctx->run.beyond_celsius))) {
        ctx->changed |= isnan(ctx->run.beyond_celsius);
        ctx->run.beyond_celsius = worst;
    }
}

void safety_check_equipment(RunContext *ctx)
{
    ctx->climate = climate_unknown();
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        RackFixture *fixture = context_fixture(ctx, i);
        if (!fixture) {
            safety_raise_trouble(ctx, TROUBLE_FIXTURE,
                                 "fixture %u is no longer in [rack] of station.ini",
                                 ctx->serials[i]);
        } else if (safety_renew_lease(ctx, fixture)) {
            climate_add_sensor(&ctx->climate, fixture->celsius, fixture->humidity);
            sockets_handle_faults(ctx, fixture, i);
            if (ctx->run.phase > PHASE_LOADING)
                handling_check_plug(ctx, fixture);
        }
    }
    if (ctx->on_tray && ctx->fixture_count == 0)
        safety_raise_trouble(
            ctx, TROUBLE_FIXTURE,
            "[rack] chamber in station.ini names no fixture to read the tray probe");
    ctx->now_s = scheduler_now_s(ctx->scheduler);
    if (in_chamber(ctx))
        survey_chamber(ctx);
    if (ctx->last_trouble == TROUBLE_CRITICAL && ctx->run.paused)
        safety_raise_trouble(ctx, TROUBLE_CRITICAL, "%s", ctx->run.trouble);
    if (ctx->run.phase >= PHASE_STRESS)
        check_extremes(ctx);
    ctx->run.celsius = (ctx->climate.coldest + ctx->climate.hottest) / 2;
    ctx->run.humidity = (ctx->climate.driest + ctx->climate.wettest) / 2;
    if (ctx->trouble)
        sockets_switch_off(ctx);
}

static void set_chamber(RunContext *ctx, Air air, bool running)
{
    const Chamber *chamber = &ctx->scheduler->chamber;
    g_autoptr(GError) error = NULL;
    if (chamber->set && !chamber->set(chamber->device, air, running, &error)) {
        safety_raise_trouble(ctx, TROUBLE_CHAMBER, "the chamber is lost: %s", error->message);
        return;
    }
    if (air.celsius == ctx->set_point.celsius &&
        (air.humidity == ctx->set_point.humidity ||
         (isnan(air.humidity) && isnan(ctx->set_point.humidity))))
        return;
    ctx->set_point = air;
    g_autofree char *humidity = isnan(air.humidity)
                                    ? g_strdup(chamber->holds_humidity ? ", humidity off" : "")
                                    : g_strdup_printf(", %g %% RH", 100 * air.humidity);
    g_snprintf(ctx->set_point_text, sizeof ctx->set_point_text, "%g C%s", air.celsius, humidity);
    context_event(ctx, EVENT_CHAMBER, chamber->read ? "set to %s" : "set the chamber to %s",
                  ctx->set_point_text);
}

static void watch_for_stall(RunContext *ctx)
{
    if (ctx->inside || ctx->trouble || isnan(ctx->outside_since_s))
        ctx->outside_since_s = ctx->inside || ctx->trouble ? NAN : ctx->now_s;
    if (ctx->now_s - ctx->outside_since_s > STALLED_S) {
        context_event(ctx, EVENT_ALARM,
                      "the conditions that the run needs have not been reached in %.0f h; the rack "
                      "is at %.1f C and %.0f %% RH",
                      STALLED_S / 3600, ctx->run.celsius, 100 * ctx->run.humidity);
        ctx->outside_since_s = INFINITY;
    }
}

void safety_steer_chamber(RunContext *ctx, const Stage *stage)
{
    const bool was_inside = ctx->inside && stage == ctx->steered_for;
    ctx->steered_for = stage;
    ctx->inside = chamber_control_inside(stage, &ctx->part, &ctx->climate, was_inside);
    if (in_chamber(ctx))
        set_chamber(
            ctx,
            chamber_control_towards(
                chamber_control_goal(stage, &ctx->part, ctx->scheduler->chamber.holds_humidity),
                &ctx->climate, &ctx->profile, ctx->set_point),
            ctx->trouble < TROUBLE_DOOR && !ctx->door_open);

    watch_for_stall(ctx);
    if (ctx->inside)
        return;
    if (in_chamber(ctx) && !ctx->scheduler->chamber.read)
        context_set_status(ctx, "%s%s", N_("Set the chamber to "), ctx->set_point_text);
    else
        context_set_status(ctx, "%s",
                           stage && !isnan(stage->celsius)
                               ? N_("Waiting for the stage's conditions")
                               : N_("Waiting for room conditions"));
}

void safety_stop_chamber(RunContext *ctx)
{
    const Chamber *chamber = &ctx->scheduler->chamber;
    if (in_chamber(ctx) && chamber->set)
        chamber->set(chamber->device, chamber_control_goal(NULL, &ctx->part, false), false, NULL);
}
