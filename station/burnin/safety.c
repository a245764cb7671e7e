/* Watches the equipment of one run, makes it safe when something is wrong, and steers the chamber.
 */
#include "station/burnin/run_context.h"

#include <math.h>
#include <string.h>

#define STALLED_S (4 * 3600.0)

static bool in_chamber(const Keeper *k)
{
    return k->run.site == SITE_CHAMBER;
}

/* Of the troubles of one look the worst is named, and each new one raises one alarm. */
void safety_trouble(Keeper *k, Trouble trouble, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    k->vouched = false;
    if (trouble <= k->trouble)
        return;
    k->trouble = trouble;
    g_autofree char *whole = g_strconcat(
        words,
        trouble == TROUBLE_GRAVE && !g_str_has_suffix(words, UNTIL_RESUMED) ? UNTIL_RESUMED : "",
        NULL);
    record_set_text(k->trouble_words, sizeof k->trouble_words, whole);
    if (trouble == TROUBLE_GRAVE && !k->run.paused)
        k->run.paused = k->pausing = k->changed = true;
}

void safety_conclude(Keeper *k)
{
    if (k->trouble)
        sockets_darken(k);
    if (k->trouble == k->last_trouble)
        return;
    if (!k->trouble)
        keeper_event(k, EVENT_NOTE, N_("the trouble is over"));
    else if (k->last_trouble != TROUBLE_EARLIER || k->pausing)
        keeper_event(k, EVENT_ALARM, "%s", k->trouble_words);
    g_strlcpy(k->run.trouble, k->trouble ? k->trouble_words : "", sizeof k->run.trouble);
    k->last_trouble = k->trouble;
    k->changed = true;
}

bool safety_lease(Keeper *k, RackFixture *f)
{
    const Endurance *e = &k->part.endurance;
    g_autoptr(GError) error = NULL;
    if (rack_lease(
            &k->s->rack, f,
            fmin(steering_too_hot(&k->profile, &k->part), e->operating.max + e->within_celsius),
            &error))
        return true;
    /* While the operator changes between carrier and tray probe, no climate sensor answers. */
    const bool changing = k->run.phase == PHASE_LOADING && k->run.asking && f->open &&
                          f->fixture.outcome == OUTCOME_INSTRUMENT;
    if (!changing)
        safety_trouble(k, TROUBLE_FIXTURE, "fixture %u is lost: %s", f->serial, error->message);
    return false;
}

static void survey_chamber(Keeper *k)
{
    const Chamber *chamber = &k->s->chamber;
    g_autoptr(GError) error = NULL;
    if (chamber->read && !chamber->read(chamber->device, &k->sensed.air, &error)) {
        k->sensed.air = (Air){NAN, NAN};
        safety_trouble(k, TROUBLE_CHAMBER, "the chamber is lost: %s", error->message);
    }
    /* However briefly it was open. */
    k->door_open = k->s->door ? controls_tripped(k->s->door) != NULL
                              : wiring_is_used(&k->s->settings->rack.door);
    controls_arm(k->s->door);
    const bool at_room = steering_inside(NULL, &k->part, &k->sensed, true);
    if (!k->door_open || k->run.phase < PHASE_STRESS ||
        (at_room && (k->run.phase != PHASE_STRESS || k->run.paused)))
        return;
    safety_trouble(k, TROUBLE_DOOR, N_("the chamber's door is open, or its switch cannot be read"));
    if (!k->run.drying && !(k->sensed.coldest >= k->part.room_celsius.min)) {
        k->run.drying = true;
        keeper_event(
            k, EVENT_NOTE,
            "room air has reached cold modules, so they are dried before they are powered");
    }
}

static double excess(const Endurance *e, double celsius)
{
    return fmax(celsius - e->storage.max, e->storage.min - celsius) - e->within_celsius;
}

static void check_extremes(Keeper *k)
{
    const Endurance *e = &k->part.endurance;
    const double hottest = fmax(k->sensed.hottest, k->sensed.air.celsius),
                 coldest = fmin(k->sensed.coldest, k->sensed.air.celsius);
    if (hottest > steering_too_hot(&k->profile, &k->part))
        safety_trouble(k, TROUBLE_GRAVE, "over-temperature: %.1f C", hottest);
    if (in_chamber(k) && coldest < steering_too_cold(&k->profile, &k->part))
        safety_trouble(k, TROUBLE_GRAVE, "under-temperature: %.1f C", coldest);
    const double worst = excess(e, k->sensed.hottest) > excess(e, k->sensed.coldest)
                             ? k->sensed.hottest
                             : k->sensed.coldest;
    if (excess(e, worst) > fmax(0, excess(e, k->run.beyond_celsius))) {
        k->changed |= isnan(k->run.beyond_celsius);
        k->run.beyond_celsius = worst;
    }
}

void safety_survey(Keeper *k)
{
    k->sensed = sensed_nothing();
    for (uint32_t i = 0; i < k->fixture_count; i++) {
        RackFixture *f = keeper_fixture(k, i);
        if (!f) {
            safety_trouble(k, TROUBLE_FIXTURE, "fixture %u is no longer in [rack] of station.ini",
                           k->serials[i]);
        } else if (safety_lease(k, f)) {
            sensed_add(&k->sensed, f->celsius, f->humidity);
            sockets_follow_faults(k, f, i);
            if (k->run.phase > PHASE_LOADING)
                handling_check_plug(k, f);
        }
    }
    if (k->on_tray && k->fixture_count == 0)
        safety_trouble(k, TROUBLE_FIXTURE,
                       "[rack] chamber in station.ini names no fixture to read the tray probe");
    k->now_s = scheduler_now_s(k->s);
    if (in_chamber(k))
        survey_chamber(k);
    if (k->last_trouble == TROUBLE_GRAVE && k->run.paused)
        safety_trouble(k, TROUBLE_GRAVE, "%s", k->run.trouble);
    if (k->run.phase >= PHASE_STRESS)
        check_extremes(k);
    k->run.celsius = (k->sensed.coldest + k->sensed.hottest) / 2;
    k->run.humidity = (k->sensed.driest + k->sensed.wettest) / 2;
    if (k->trouble)
        sockets_darken(k);
}

static void set_chamber(Keeper *k, Air air, bool running)
{
    const Chamber *chamber = &k->s->chamber;
    g_autoptr(GError) error = NULL;
    if (chamber->set && !chamber->set(chamber->device, air, running, &error)) {
        safety_trouble(k, TROUBLE_CHAMBER, "the chamber is lost: %s", error->message);
        return;
    }
    if (air.celsius == k->setting.celsius && (air.humidity == k->setting.humidity ||
                                              (isnan(air.humidity) && isnan(k->setting.humidity))))
        return;
    k->setting = air;
    g_autofree char *humidity = isnan(air.humidity)
                                    ? g_strdup(chamber->holds_humidity ? ", humidity off" : "")
                                    : g_strdup_printf(", %g %% RH", 100 * air.humidity);
    g_snprintf(k->setting_words, sizeof k->setting_words, "%g C%s", air.celsius, humidity);
    keeper_event(k, EVENT_CHAMBER, chamber->read ? "set to %s" : "set the chamber to %s",
                 k->setting_words);
}

static void watch_for_stall(Keeper *k)
{
    if (k->inside || k->trouble || isnan(k->outside_since_s))
        k->outside_since_s = k->inside || k->trouble ? NAN : k->now_s;
    if (k->now_s - k->outside_since_s > STALLED_S) {
        keeper_event(k, EVENT_ALARM,
                     "the conditions that the run needs have not been reached in %.0f h; the rack "
                     "is at %.1f C and %.0f %% RH",
                     STALLED_S / 3600, k->run.celsius, 100 * k->run.humidity);
        k->outside_since_s = INFINITY;
    }
}

void safety_steer(Keeper *k, const Stage *stage)
{
    const bool was_inside = k->inside && stage == k->steered_for;
    k->steered_for = stage;
    k->inside = steering_inside(stage, &k->part, &k->sensed, was_inside);
    if (in_chamber(k))
        set_chamber(k,
                    steering_towards(steering_goal(stage, &k->part, k->s->chamber.holds_humidity),
                                     &k->sensed, &k->profile, k->setting),
                    k->trouble < TROUBLE_DOOR && !k->door_open);

    watch_for_stall(k);
    if (k->inside)
        return;
    if (in_chamber(k) && !k->s->chamber.read)
        keeper_say(k, "%s%s", N_("Set the chamber to "), k->setting_words);
    else
        keeper_say(k, "%s",
                   stage && !isnan(stage->celsius) ? N_("Waiting for the stage's conditions")
                                                   : N_("Waiting for room conditions"));
}

void safety_stop_chamber(Keeper *k)
{
    const Chamber *chamber = &k->s->chamber;
    if (in_chamber(k) && chamber->set)
        chamber->set(chamber->device, steering_goal(NULL, &k->part, false), false, NULL);
}
