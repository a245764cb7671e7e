#include "station/burnin/safety.h"

#include "station/burnin/handling.h"
#include "station/burnin/sockets.h"

#include <math.h>

/* A chamber that has not reached its climate in this time is unlikely ever to reach it. */
#define STALLED_S (4 * 3600.0)

static const struct {
    int severity;       /* Of the troubles of one poll, the most severe is reported. */
    bool stops_chamber; /* The chamber must not heat or cool while this lasts. */
} trouble_traits[] = {
    [TROUBLE_NONE] = {.severity = 0},
    [TROUBLE_BEFORE_RESTART] = {.severity = 1},
    [TROUBLE_FIXTURE] = {.severity = 2},
    [TROUBLE_CHAMBER] = {.severity = 3},
    [TROUBLE_DOOR] = {.severity = 4, .stops_chamber = true},
    [TROUBLE_CRITICAL] = {.severity = 5, .stops_chamber = true},
};

static bool in_chamber(const RunContext *ctx)
{
    return ctx->run.site == SITE_CHAMBER;
}

static void set_trouble(RunContext *ctx, Trouble trouble, const char *text)
{
    ctx->crediting = false;
    if (trouble_traits[trouble].severity <= trouble_traits[ctx->trouble].severity)
        return;
    ctx->trouble = trouble;
    record_set_text(ctx->trouble_text, sizeof ctx->trouble_text, text);
    if (trouble == TROUBLE_CRITICAL && !ctx->run.paused) {
        ctx->run.paused = true;
        ctx->pausing = true;
        ctx->changed = true;
    }
}

void safety_raise_trouble(RunContext *ctx, Trouble trouble, const char *format, ...)
{
    g_autoptr(GString) text = g_string_new("");
    va_list arguments;
    va_start(arguments, format);
    g_string_vprintf(text, format, arguments);
    va_end(arguments);
    if (trouble == TROUBLE_CRITICAL)
        g_string_append(text, RUN_PAUSED_UNTIL_RESUMED);
    set_trouble(ctx, trouble, text->str);
}

void safety_log_trouble(RunContext *ctx)
{
    if (ctx->trouble)
        sockets_switch_off(ctx);
    if (ctx->trouble == ctx->last_trouble)
        return;
    const bool already_reported = ctx->last_trouble == TROUBLE_BEFORE_RESTART && !ctx->pausing;
    if (!ctx->trouble)
        context_event(ctx, EVENT_NOTE, N_("the trouble is over"));
    else if (!already_reported)
        context_event(ctx, EVENT_ALARM, "%s", ctx->trouble_text);
    g_strlcpy(ctx->run.trouble, ctx->trouble ? ctx->trouble_text : "", sizeof ctx->run.trouble);
    ctx->run.trouble_is_critical = ctx->trouble == TROUBLE_CRITICAL;
    ctx->last_trouble = ctx->trouble;
    ctx->changed = true;
}

/* While the operator changes between the carrier and the tray probe, no climate sensor answers. */
static bool plug_is_being_changed(const RunContext *ctx, const RackFixture *fixture)
{
    if (ctx->run.phase != PHASE_LOADING || !ctx->run.asking)
        return false;
    return fixture->open && fixture->fixture.outcome == OUTCOME_INSTRUMENT;
}

bool safety_renew_lease(RunContext *ctx, RackFixture *fixture)
{
    const Reliability *reliability = &ctx->part.reliability;
    const double max_celsius = fmin(chamber_control_too_hot(&ctx->profile, &ctx->part),
                                    reliability->operating.max + reliability->within_celsius);
    g_autoptr(GError) error = NULL;
    if (rack_lease(&ctx->scheduler->rack, fixture, max_celsius, &error))
        return true;
    if (!plug_is_being_changed(ctx, fixture))
        safety_raise_trouble(ctx, TROUBLE_FIXTURE, "fixture %u is lost: %s", fixture->serial,
                             error->message);
    return false;
}

static void check_fixtures(RunContext *ctx)
{
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        RackFixture *fixture = context_fixture(ctx, i);
        if (!fixture) {
            safety_raise_trouble(ctx, TROUBLE_FIXTURE,
                                 "fixture %u is no longer in [rack] of station.ini",
                                 ctx->serials[i]);
            continue;
        }
        if (!safety_renew_lease(ctx, fixture))
            continue;
        climate_add_sensor(&ctx->climate, fixture->celsius, fixture->humidity);
        sockets_handle_faults(ctx, fixture, i);
        if (ctx->run.phase != PHASE_LOADING)
            handling_check_plug(ctx, fixture);
    }
    if (ctx->on_tray && ctx->fixture_count == 0)
        safety_raise_trouble(
            ctx, TROUBLE_FIXTURE,
            "[rack] chamber in station.ini names no fixture to read the tray probe");
}

static void read_chamber(RunContext *ctx)
{
    const Chamber *chamber = &ctx->scheduler->chamber;
    g_autoptr(GError) error = NULL;
    if (chamber->read && !chamber->read(chamber->device, &ctx->climate.air, &error)) {
        ctx->climate.air = (Air){NAN, NAN};
        safety_raise_trouble(ctx, TROUBLE_CHAMBER, "the chamber is lost: %s", error->message);
    }
}

/* Returns whether the door has been open since the last poll, however briefly. A switch that is
 * wired but cannot be read counts as open. */
static bool door_was_open(const Scheduler *scheduler)
{
    if (!scheduler->door)
        return wiring_is_used(&scheduler->settings->rack.door);
    return controls_tripped(scheduler->door) != NULL;
}

static bool door_may_be_open(const RunContext *ctx)
{
    if (phase_is_before_stress(ctx->run.phase))
        return true;
    if (ctx->run.phase == PHASE_STRESS && !ctx->run.paused)
        return false;
    return chamber_control_inside(NULL, &ctx->part, &ctx->climate, true);
}

static void check_door(RunContext *ctx)
{
    ctx->door_open = door_was_open(ctx->scheduler);
    controls_arm(ctx->scheduler->door);
    if (!ctx->door_open || door_may_be_open(ctx))
        return;
    safety_raise_trouble(ctx, TROUBLE_DOOR,
                         N_("the chamber's door is open, or its switch cannot be read"));
    const bool known_warm = ctx->climate.coldest >= ctx->part.room_celsius.min;
    if (!known_warm && !ctx->run.drying) {
        ctx->run.drying = true;
        context_event(
            ctx, EVENT_NOTE,
            "room air has reached cold modules, so they are dried before they are powered");
    }
}

static void check_runaway(RunContext *ctx)
{
    const double hottest = fmax(ctx->climate.hottest, ctx->climate.air.celsius);
    const double coldest = fmin(ctx->climate.coldest, ctx->climate.air.celsius);
    if (hottest > chamber_control_too_hot(&ctx->profile, &ctx->part))
        safety_raise_trouble(ctx, TROUBLE_CRITICAL, "over-temperature: %.1f C", hottest);
    if (in_chamber(ctx) && coldest < chamber_control_too_cold(&ctx->profile, &ctx->part))
        safety_raise_trouble(ctx, TROUBLE_CRITICAL, "under-temperature: %.1f C", coldest);
}

/* Returns by how many degrees a temperature is beyond the storage range and its tolerance. */
static double excess_celsius(const Reliability *reliability, double celsius)
{
    return fmax(celsius - reliability->storage.max, reliability->storage.min - celsius) -
           reliability->within_celsius;
}

static void record_excess(RunContext *ctx)
{
    const Reliability *reliability = &ctx->part.reliability;
    const double hottest = ctx->climate.hottest, coldest = ctx->climate.coldest;
    const double worst = excess_celsius(reliability, hottest) > excess_celsius(reliability, coldest)
                             ? hottest
                             : coldest;
    if (excess_celsius(reliability, worst) >
        fmax(0, excess_celsius(reliability, ctx->run.beyond_celsius))) {
        /* The first excess changes the verdict, so it is stored at once. */
        if (isnan(ctx->run.beyond_celsius))
            ctx->changed = true;
        ctx->run.beyond_celsius = worst;
    }
}

void safety_check_equipment(RunContext *ctx)
{
    ctx->climate = climate_unknown();
    check_fixtures(ctx);
    ctx->now_s = scheduler_now_s(ctx->scheduler);
    if (in_chamber(ctx)) {
        read_chamber(ctx);
        check_door(ctx);
    }
    if (ctx->run.trouble_is_critical && ctx->run.paused)
        set_trouble(ctx, TROUBLE_CRITICAL, ctx->run.trouble);
    if (!phase_is_before_stress(ctx->run.phase)) {
        check_runaway(ctx);
        record_excess(ctx);
    }
    ctx->run.celsius = (ctx->climate.coldest + ctx->climate.hottest) / 2;
    ctx->run.humidity = (ctx->climate.driest + ctx->climate.wettest) / 2;
    if (ctx->trouble)
        sockets_switch_off(ctx);
}

static bool is_same_set_point(Air a, Air b)
{
    const bool neither_humid = isnan(a.humidity) && isnan(b.humidity);
    return a.celsius == b.celsius && (neither_humid || a.humidity == b.humidity);
}

static void describe_set_point(RunContext *ctx)
{
    const Air air = ctx->set_point;
    char *text = ctx->set_point_text;
    const size_t size = sizeof ctx->set_point_text;
    if (!isnan(air.humidity))
        g_snprintf(text, size, "%g C, %g %% RH", air.celsius, 100 * air.humidity);
    else if (ctx->scheduler->chamber.holds_humidity)
        g_snprintf(text, size, "%g C, humidity off", air.celsius);
    else
        g_snprintf(text, size, "%g C", air.celsius);
}

static void set_chamber(RunContext *ctx, const Stage *stage)
{
    const Chamber *chamber = &ctx->scheduler->chamber;
    const Air goal = chamber_control_goal(stage, &ctx->part, chamber->holds_humidity);
    const Air air = chamber_control_towards(goal, &ctx->climate, &ctx->profile, ctx->set_point);
    const bool running = !trouble_traits[ctx->trouble].stops_chamber && !ctx->door_open;
    g_autoptr(GError) error = NULL;
    if (chamber->set && !chamber->set(chamber->device, air, running, &error)) {
        safety_raise_trouble(ctx, TROUBLE_CHAMBER, "the chamber is lost: %s", error->message);
        return;
    }
    if (is_same_set_point(air, ctx->set_point))
        return;
    ctx->set_point = air;
    describe_set_point(ctx);
    context_event(ctx, EVENT_CHAMBER, chamber->read ? "set to %s" : "set the chamber to %s",
                  ctx->set_point_text);
}

static void watch_for_stall(RunContext *ctx)
{
    if (ctx->inside || ctx->trouble) {
        ctx->outside_since_s = NAN;
        return;
    }
    if (isnan(ctx->outside_since_s)) {
        ctx->outside_since_s = ctx->now_s;
        ctx->stall_reported = false;
    }
    if (ctx->stall_reported || ctx->now_s - ctx->outside_since_s <= STALLED_S)
        return;
    context_event(ctx, EVENT_ALARM,
                  "the conditions that the run needs have not been reached in %.0f h; the rack "
                  "is at %.1f C and %.0f %% RH",
                  STALLED_S / 3600, ctx->run.celsius, 100 * ctx->run.humidity);
    ctx->stall_reported = true;
}

void safety_steer_chamber(RunContext *ctx, const Stage *stage)
{
    const bool was_inside = ctx->inside && stage == ctx->steered_for;
    ctx->steered_for = stage;
    ctx->inside = chamber_control_inside(stage, &ctx->part, &ctx->climate, was_inside);
    if (in_chamber(ctx))
        set_chamber(ctx, stage);
    watch_for_stall(ctx);
    if (ctx->inside)
        return;
    const bool is_manual = !ctx->scheduler->chamber.read;
    if (in_chamber(ctx) && is_manual)
        context_set_status(ctx, "%s%s", N_("Set the chamber to "), ctx->set_point_text);
    else if (stage && !isnan(stage->celsius))
        context_set_status(ctx, N_("Waiting for the stage's conditions"));
    else
        context_set_status(ctx, N_("Waiting for room conditions"));
}

void safety_stop_chamber(RunContext *ctx)
{
    const Chamber *chamber = &ctx->scheduler->chamber;
    if (in_chamber(ctx) && chamber->set)
        chamber->set(chamber->device, chamber_control_goal(NULL, &ctx->part, false), false, NULL);
}
