/* Tests one unit as a job, and shows it as it goes. */
#include "reports/queries/queries.h"
#include "reports/text/format.h"
#include "station/ui/inspect/inspect.h"
#include "station/unit/readiness.h"
#include "station/unit/visual_check.h"

typedef struct {
    uint32_t sample; /* 0 to stop the lot instead */
    bool firmly, dead;
    SocketCheck socket;
    char operator_name[RECORD_TEXT];
    Findings seen;
    GStrv faults;
    Unit unit;
    cairo_surface_t *picture;
    Lot lot;
    GArray *failed;
    Sheet *drift;
} Trial;

typedef struct {
    Unit unit;
    double done;
    cairo_surface_t *picture;
} Glimpse;

static gboolean show_glimpse(void *user)
{
    const Glimpse *glimpse = user;
    if (glimpse->picture)
        unit_pane_picture(&sitting.pane, glimpse->picture, NULL);
    else
        gtk_progress_bar_set_fraction(widget("progress"), glimpse->done);
    unit_pane_readings(&sitting.pane, &glimpse->unit);
    return G_SOURCE_REMOVE;
}

static void watch(void *unused G_GNUC_UNUSED, const Unit *unit, double done, const Photo *photo)
{
    const Glimpse glimpse = {*unit, done, photo ? picture_of_photo(photo) : NULL};
    g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, show_glimpse, g_memdup2(&glimpse, sizeof glimpse),
                    g_free);
}

static bool test_sample(Trial *trial, Inspection *inspection, GError **error)
{
    Operator person = {trial->operator_name, &trial->seen, true, eye_view_judge, .watch = watch};
    const char *warning = NULL;
    if (!readiness_check(&inspection->rig, inspection->store, &warning, error) ||
        (inspection->lot.simulated &&
         !inspection_sim_seat(inspection, trial->sample, (const char *const *)trial->faults,
                              trial->firmly, &trial->seen, error)) ||
        (trial->dead &&
         !socket_check_declare_dead(&trial->socket, &inspection->rig, &person, error)) ||
        !inspection_test(inspection, trial->sample, &person, &trial->unit, error))
        return false;
    controls_light(station.controls, banner_lamp(&trial->unit, &inspection->lot));
    return true;
}

static bool run_trial(void *user, GError **error)
{
    Trial *trial = user;
    Inspection *inspection = &sitting.inspection;
    const Lot *lot = &inspection->lot;
    const bool done = trial->sample == 0 ? inspection_stop(inspection, trial->operator_name, error)
                                         : test_sample(trial, inspection, error);
    trial->lot = *lot;
    trial->picture = picture_of_unit(&trial->unit);
    trial->failed = store_failed_samples(inspection->store, lot, NULL);
    if (done && lot->status != LOT_OPEN)
        trial->drift = question_drift(inspection->store,
                                      &(Query){{lot->code, lot->part, .submission = lot->submission,
                                                .delivery = lot->delivery},
                                               BY_LOT,
                                               NOWHERE},
                                      NULL);
    return done;
}

static void show_drift(const Sheet *drift)
{
    g_autofree char *first = drift && drift->rows ? words_drift(drift, 0) : NULL;
    g_autofree char *text = first ? g_strdup_printf(_("Tell QA: %s."), first) : NULL;
    widget_say("drift", text);
}

static void trial_done(void *user, const GError *error)
{
    Trial *trial = user;
    g_autoptr(GError) lost = NULL;
    if (!database_is_sound(&lost) && !error)
        error = lost;
    const bool settled = !error && trial->unit.verdict != VERDICT_RETEST;
    sitting.testing = false;
    if (!error)
        sitting.lot = trial->lot;
    if (!error && trial->sample)
        socket_check_follow(&sitting.socket, &trial->unit);
    /* On the bench, a silent module keeps its fault for the socket check. */
    if (!socket_check_is_due(&sitting.socket, trial->sample))
        gtk_entry_set_text(widget("fault"), "");
    if (trial->failed) {
        g_array_unref(sitting.failed);
        sitting.failed = trial->failed;
    }
    /* Without a verdict the same module comes again, with the same blemishes. */
    sitting.tries = settled ? 0 : sitting.tries + 1;
    if (settled) {
        sitting.settled_us = g_get_monotonic_time();
        sitting.retest = 0;
        sitting_set_seen(NULL);
    }
    eye_view_reset(false);
    gtk_progress_bar_set_fraction(widget("progress"), 0);
    if (error) {
        banner_no_verdict(error->message);
        cairo_surface_destroy(trial->picture);
    } else if (trial->sample == 0) {
        banner_lot_stopped();
    } else {
        unit_pane_picture(&sitting.pane, trial->picture, _("No photograph"));
        unit_pane_readings(&sitting.pane, &trial->unit);
        banner_verdict(&trial->unit);
        watch_show_room(&trial->unit);
        if (!sitting.running_on)
            window_sound(banner_tone(&trial->unit, &trial->lot));
    }
    show_drift(trial->drift);
    if (trial->drift)
        sheet_free(trial->drift);
    unit_clear(&trial->unit);
    g_strfreev(trial->faults);
    sitting.running_on &= settled && sitting_sample() && !station.closing;
    lot_view_refresh();
    if (sitting.running_on)
        trial_proceed();
    else if (!settled)
        watch_now();
}

static GStrv bench_faults(void)
{
    g_autoptr(GStrvBuilder) faults = g_strv_builder_new();
    g_auto(GStrv) shown = station.demo ? demo_faults(station.demo, sitting.lot.code) : NULL;
    g_autofree char *text = widget_text("fault");
    g_auto(GStrv) typed = g_strsplit(text, ",", -1);
    for (size_t i = 0; typed[i]; i++) {
        g_autofree char *fault = g_strconcat("*:", g_strstrip(typed[i]), NULL);
        g_strv_builder_add(faults, fault);
    }
    if (shown)
        g_strv_builder_addv(faults, (const char **)shown);
    if (station.sim_units)
        g_strv_builder_addv(faults, (const char **)station.sim_units);
    return g_strv_builder_end(faults);
}

static void start(uint32_t sample, bool dead)
{
    Trial *trial = g_new0(Trial, 1);
    trial->dead = dead;
    trial->socket = sitting.socket;
    trial->sample = sample;
    /* On the bench a firmer seating cures silence, so a module that is to be dead gets none. */
    trial->firmly = !dead && (sitting.tries > 0 || socket_check_is_due(&sitting.socket, sample));
    trial->faults = bench_faults();
    g_strlcpy(trial->operator_name, station.operator_name, sizeof trial->operator_name);
    sighting_parse(&sitting.part, sitting.seen ? sitting.seen : "", &trial->seen, NULL);
    sitting.testing = true;
    eye_view_reset(sitting.running_on);
    job_run(LANE_RIG, run_trial, trial_done, trial);
    lot_view_refresh();
}

/* Returns why no test may start now, or NULL. */
static const char *find_hindrance(void)
{
    const char *hindrance = controls_hindrance(station.controls);
    if (!sitting_sample())
        return _("this lot is finished; scan the next tray");
    if (hindrance)
        return hindrance;
    if (!database_is_sound(NULL) || sitting.wrong_tray ||
        gtk_widget_get_visible(widget("link_trouble")))
        return _("nothing is tested while that red banner shows");
    /* Nobody changes a module within a second: that press would test the last one as the next. */
    if (!sitting.lot.simulated && g_get_monotonic_time() - sitting.settled_us < G_TIME_SPAN_SECOND)
        return _("that was too soon after the last test; change the module first");
    return NULL;
}

bool trial_may_start(void)
{
    if (sitting.testing || station.closing || !sitting.active || !*station.operator_name)
        return false;
    const char *hindrance = find_hindrance();
    if (hindrance)
        banner_not_tested(hindrance);
    return !hindrance;
}

void trial_start(bool dead)
{
    window_notice(NULL);
    if (window_shows("inspect"))
        gtk_window_set_focus(widget("window"), NULL);
    /* While the bench runs on, nobody is at the socket, and the banner would only flicker. */
    if (!sitting.running_on)
        banner_testing(NULL);
    start(sitting_sample(), dead);
}

void trial_proceed(void)
{
    if (eye_view_is_asking())
        eye_view_answer(NULL);
    else if (trial_may_start() && !socket_card_ask_if_due())
        trial_start(false);
}

void trial_stop_lot(void)
{
    start(0, false);
}
