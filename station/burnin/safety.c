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
void safety_trouble(RunContext *ctx, Trouble trouble, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    ctx->vouched = false;
    if (trouble <= ctx->trouble)
        return;
    ctx->trouble = trouble;
    g_autofree char *whole = g_strconcat(
        words,
        trouble == TROUBLE_GRAVE && !g_str_has_suffix(words, UNTIL_RESUMED) ? UNTIL_RESUMED : "",
        NULL);
    record_set_text(ctx->trouble_words, sizeof ctx->trouble_words, whole);
    if (trouble == TROUBLE_GRAVE && !ctx->run.paused)
        ctx->run.paused = ctx->pausing = ctx->changed = true;
}

void safety_conclude(RunContext *ctx)
{
    if (ctx->trouble)
        sockets_darken(ctx);
    if (ctx->trouble == ctx->last_trouble)
        return;
    if (!ctx->trouble)
        context_event(ctx, EVENT_NOTE, N_("the trouble is over"));
    else if (ctx->last_trouble != TROUBLE_EARLIER || ctx->pausing)
        context_event(ctx, EVENT_ALARM, "%s", ctx->trouble_words);
    g_strlcpy(ctx->run.trouble, ctx->trouble ? ctx->trouble_words : "", sizeof ctx->run.trouble);
    ctx->last_trouble = ctx->trouble;
    ctx->changed = true;
}

bool safety_lease(RunContext *ctx, RackFixture *f)
{
    const Endurance *e = &ctx->part.endurance;
    g_autoptr(GError) error = NULL;
    if (rack_lease(&ctx->s->rack, f,
                   fmin(chamber_control_too_hot(&ctx->profile, &ctx->part),
                        e->operating.max + e->within_celsius),
                   &error))
        return true;
    /* While the operator changes between carrier and tray probe, no climate sensor answers. */
    const bool changing = ctx->run.phase == PHASE_LOADING && ctx->run.asking && f->open &&
                          f->fixture.outcome == OUTCOME_INSTRUMENT;
    if (!changing)
        safety_trouble(ctx, TROUBLE_FIXTURE, "fixture %u is lost: %s", f->serial, error->message);
    return false;
}

static void survey_chamber(RunContext *ctx)
{
    const Chamber *chamber = &ctx->s->chamber;
    g_autoptr(GError) error = NULL;
    if (chamber->read && !chamber->read(chamber->device, &ctx->sensed.air, &error)) {
        ctx->sensed.air = (Air){NAN, NAN};
        safety_trouble(ctx, TROUBLE_CHAMBER, "the chamber is lost: %s", error->message);
    }
    /* However briefly it was open. */
    ctx->door_open = ctx->s->door ? controls_tripped(ctx->s->door) != NULL
                                  : wiring_is_used(&ctx->s->settings->rack.door);
    controls_arm(ctx->s->door);
    const bool at_room = chamber_control_inside(NULL, &ctx->part, &ctx->sensed, true);
    if (!ctx->door_open || ctx->run.phase < PHASE_STRESS ||
        (at_room && (ctx->run.phase != PHASE_STRESS || ctx->run.paused)))
        return;
    safety_trouble(ctx, TROUBLE_DOOR,
                   N_("the chamber's door is open, or its switch cannot be read"));
    if (!ctx->run.drying && !(ctx->sensed.coldest >= ctx->part.room_celsius.min)) {
        ctx->run.drying = true;
        context_event(
            ctx, EVENT_NOTE,
            "room air has reached cold modules, so they are dried before they are powered");
    }
}

static double excess(const Endurance *e, double celsius)
{
    return fmax(celsius - e->storage.max, e->storage.min - celsius) - e->within_celsius;
}

static void check_extremes(RunContext *ctx)
{
    const Endurance *e = &ctx->part.endurance;
    const double hottest = fmax(ctx->sensed.hottest, ctx->sensed.air.celsius),
                 coldest = fmin(ctx->sensed.coldest, ctx->sensed.air.celsius);
    if (hottest > chamber_control_too_hot(&ctx->profile, &ctx->part))
        safety_trouble(ctx, TROUBLE_GRAVE, "over-temperature: %.1f C", hottest);
    if (in_chamber(ctx) && coldest < chamber_control_too_cold(&ctx->profile, &ctx->part))
        safety_trouble(ctx, TROUBLE_GRAVE, "under-temperature: %.1f C", coldest);
    const double worst = excess(e, ctx->sensed.hottest) > excess(e, ctx->sensed.coldest)
                             ? ctx->sensed.hottest
                             : ctx->sensed.coldest;
    if (excess(e, worst) > fmax(0, excess(e, ctx->run.beyond_celsius))) {
        ctx->changed |= isnan(ctx->run.beyond_celsius);
        ctx->run.beyond_celsius = worst;
    }
}

void safety_survey(RunContext *ctx)
{
    ctx->sensed = sensed_nothing();
    for (uint32_t i = 0; i < ctx->fixture_count; i++) {
        RackFixture *f = context_fixture(ctx, i);
        if (!f) {
            safety_trouble(ctx, TROUBLE_FIXTURE, "fixture %u is no longer in [rack] of station.ini",
                           ctx->serials[i]);
        } else if (safety_lease(ctx, f)) {
            sensed_add(&ctx->sensed, f->celsius, f->humidity);
            sockets_follow_faults(ctx, f, i);
            if (ctx->run.phase > PHASE_LOADING)
                handling_check_plug(ctx, f);
        }
    }
    if (ctx->on_tray && ctx->fixture_count == 0)
        safety_trouble(ctx, TROUBLE_FIXTURE,
                       "[rack] chamber in station.ini names no fixture to read the tray probe");
    ctx->now_s = scheduler_now_s(ctx->s);
    if (in_chamber(ctx))
        survey_chamber(ctx);
    if (ctx->last_trouble == TROUBLE_GRAVE && ctx->run.paused)
        safety_trouble(ctx, TROUBLE_GRAVE, "%s", ctx->run.trouble);
    if (ctx->run.phase >= PHASE_STRESS)
        check_extremes(ctx);
    ctx->run.celsius = (ctx->sensed.coldest + ctx->sensed.hottest) / 2;
    ctx->run.humidity = (ctx->sensed.driest + ctx->sensed.wettest) / 2;
    if (ctx->trouble)
        sockets_darken(ctx);
}

static void set_chamber(RunContext *ctx, Air air, bool running)
{
    const Chamber *chamber = &ctx->s->chamber;
    g_autoptr(GError) error = NULL;
    if (chamber->set && !chamber->set(chamber->device, air, running, &error)) {
        safety_trouble(ctx, TROUBLE_CHAMBER, "the chamber is lost: %s", error->message);
        return;
    }
    if (air.celsius == ctx->setting.celsius &&
        (air.humidity == ctx->setting.humidity ||
         (isnan(air.humidity) && isnan(ctx->setting.humidity))))
        return;
    ctx->setting = air;
    g_autofree char *humidity = isnan(air.humidity)
                                    ? g_strdup(chamber->holds_humidity ? ", humidity off" : "")
                                    : g_strdup_printf(", %g %% RH", 100 * air.humidity);
    g_snprintf(ctx->setting_words, sizeof ctx->setting_words, "%g C%s", air.celsius, humidity);
    context_event(ctx, EVENT_CHAMBER, chamber->read ? "set to %s" : "set the chamber to %s",
                  ctx->setting_words);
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

void safety_steer(RunContext *ctx, const Stage *stage)
{
    const bool was_inside = ctx->inside && stage == ctx->steered_for;
    ctx->steered_for = stage;
    ctx->inside = chamber_control_inside(stage, &ctx->part, &ctx->sensed, was_inside);
    if (in_chamber(ctx))
        set_chamber(ctx,
                    chamber_control_towards(
                        chamber_control_goal(stage, &ctx->part, ctx->s->chamber.holds_humidity),
                        &ctx->sensed, &ctx->profile, ctx->setting),
                    ctx->trouble < TROUBLE_DOOR && !ctx->door_open);

    watch_for_stall(ctx);
    if (ctx->inside)
        return;
    if (in_chamber(ctx) && !ctx->s->chamber.read)
        context_say(ctx, "%s%s", N_("Set the chamber to "), ctx->setting_words);
    else
        context_say(ctx, "%s",
                    stage && !isnan(stage->celsius) ? N_("Waiting for the stage's conditions")
                                                    : N_("Waiting for room conditions"));
}

void safety_stop_chamber(RunContext *ctx)
{
    const Chamber *chamber = &ctx->s->chamber;
    if (in_chamber(ctx) && chamber->set)
        chamber->set(chamber->device, chamber_control_goal(NULL, &ctx->part, false), false, NULL);
}
