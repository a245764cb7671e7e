/* Tests one unit as a job, and shows it as it goes. */
#include "reports/queries/queries.h"
#include "reports/text/format.h"
#include "station/sim/sim_rig.h"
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
} UnitJob;

typedef struct {
    Unit unit;
    double done;
    cairo_surface_t *picture;
} Thumbnail;

static gboolean show_thumbnail(void *user)
{
    const Thumbnail *thumbnail = user;
    if (thumbnail->picture)
        unit_pane_picture(&session.pane, thumbnail->picture, NULL);
    else
        gtk_progress_bar_set_fraction(widget("progress"), thumbnail->done);
    unit_pane_readings(&session.pane, &thumbnail->unit);
    return G_SOURCE_REMOVE;
}

static void watch(void *unused G_GNUC_UNUSED, const Unit *unit, double done, const Photo *photo)
{
    const Thumbnail thumbnail = {*unit, done, photo ? picture_of_photo(photo) : NULL};
    g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, show_thumbnail,
                    g_memdup2(&thumbnail, sizeof thumbnail), g_free);
}

static bool test_sample(UnitJob *job, Inspection *inspection, GError **error)
{
    Operator person = {job->operator_name, &job->seen, true, manual_check_view_judge,
                       .watch = watch};
    const char *warning = NULL;
    if (!readiness_check(&inspection->rig, inspection->store, &warning, error) ||
        (inspection->lot.simulated &&
         !sim_seat_sample(&inspection->rig, inspection->lot.code, job->sample,
                          (const char *const *)job->faults, job->firmly, &job->seen, error)) ||
        (job->dead && !socket_check_declare_dead(&job->socket, &inspection->rig, &person, error)) ||
        !inspection_test(inspection, job->sample, &person, &job->unit, error))
        return false;
    controls_light(station.controls, banner_lamp(&job->unit, &inspection->lot));
    return true;
}

static bool run_unit_job(void *user, GError **error)
{
    UnitJob *job = user;
    Inspection *inspection = &session.inspection;
    const Lot *lot = &inspection->lot;
    const bool done = job->sample == 0 ? inspection_stop(inspection, job->operator_name, error)
                                       : test_sample(job, inspection, error);
    job->lot = *lot;
    job->picture = picture_of_unit(&job->unit);
    job->failed = store_failed_samples(inspection->store, lot, NULL);
    if (done && lot->status != LOT_OPEN)
        job->drift = query_drift(inspection->store,
                                 &(Query){{lot->code, lot->part, .submission = lot->submission,
                                           .delivery = lot->delivery},
                                          BY_LOT,
                                          NOWHERE},
                                 NULL);
    return done;
}

static void show_drift(const Sheet *drift)
{
    g_autofree char *first = drift && drift->rows ? format_drift(drift, 0) : NULL;
    g_autofree char *text = first ? g_strdup_printf(_("Tell QA: %s."), first) : NULL;
    widget_say("drift", text);
}

static void unit_job_done(void *user, const GError *error)
{
    UnitJob *job = user;
    g_autoptr(GError) lost = NULL;
    if (!database_is_sound(&lost) && !error)
        error = lost;
    const bool settled = !error && job->unit.verdict != VERDICT_RETEST;
    session.testing = false;
    if (!error)
        session.lot = job->lot;
    if (!error && job->sample)
        socket_check_follow(&session.socket, &job->unit);
    /* On the bench, a silent module keeps its fault for the socket check. */
    if (!socket_check_is_due(&session.socket, job->sample))
        gtk_entry_set_text(widget("fault"), "");
    if (job->failed) {
        g_array_unref(session.failed);
        session.failed = job->failed;
    }
    /* Without a verdict the same module comes again, with the same blemishes. */
    session.tries = settled ? 0 : session.tries + 1;
    if (settled) {
        session.settled_us = g_get_monotonic_time();
        session.retest = 0;
        lot_session_set_seen(NULL);
    }
    manual_check_view_reset(false);
    gtk_progress_bar_set_fraction(widget("progress"), 0);
    if (error) {
        banner_no_verdict(error->message);
        cairo_surface_destroy(job->picture);
    } else if (job->sample == 0) {
        banner_lot_stopped();
    } else {
        unit_pane_picture(&session.pane, job->picture, _("No photograph"));
        unit_pane_readings(&session.pane, &job->unit);
        banner_verdict(&job->unit);
        idle_poll_show_room(&job->unit);
        if (!session.running_on)
            window_sound(banner_tone(&job->unit, &job->lot));
    }
    show_drift(job->drift);
    if (job->drift)
        sheet_free(job->drift);
    unit_clear(&job->unit);
    g_strfreev(job->faults);
    session.running_on &= settled && lot_session_sample() && !station.closing;
    lot_view_refresh();
    if (session.running_on)
        unit_job_proceed();
    else if (!settled)
        idle_poll_now();
}

static GStrv bench_faults(void)
{
    g_autoptr(GStrvBuilder) faults = g_strv_builder_new();
    g_auto(GStrv) shown = station.demo ? demo_faults(station.demo, session.lot.code) : NULL;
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
    UnitJob *job = g_new0(UnitJob, 1);
    job->dead = dead;
    job->socket = session.socket;
    job->sample = sample;
    /* On the bench a firmer seating cures silence, so a module that is to be dead gets none. */
    job->firmly = !dead && (session.tries > 0 || socket_check_is_due(&session.socket, sample));
    job->faults = bench_faults();
    g_strlcpy(job->operator_name, station.operator_name, sizeof job->operator_name);
    visual_check_parse(&session.part, session.seen ? session.seen : "", &job->seen, NULL);
    session.testing = true;
    manual_check_view_reset(session.running_on);
    job_run(LANE_RIG, run_unit_job, unit_job_done, job);
    lot_view_refresh();
}

/* Returns why no test may start now, or NULL. */
static const char *find_hindrance(void)
{
    const char *hindrance = controls_hindrance(station.controls);
    if (!lot_session_sample())
        return _("this lot is finished; scan the next tray");
    if (hindrance)
        return hindrance;
    if (!database_is_sound(NULL) || session.wrong_tray ||
        gtk_widget_get_visible(widget("link_trouble")))
        return _("nothing is tested while that red banner shows");
    /* Nobody changes a module within a second: that press would test the last one as the next. */
    if (!session.lot.simulated && g_get_monotonic_time() - session.settled_us < G_TIME_SPAN_SECOND)
        return _("that was too soon after the last test; change the module first");
    return NULL;
}

bool unit_job_may_start(void)
{
    if (session.testing || station.closing || !session.active || !*station.operator_name)
        return false;
    const char *hindrance = find_hindrance();
    if (hindrance)
        banner_not_tested(hindrance);
    return !hindrance;
}

void unit_job_start(bool dead)
{
    window_notice(NULL);
    if (window_shows("inspect"))
        gtk_window_set_focus(widget("window"), NULL);
    /* While the bench runs on, nobody is at the socket, and the banner would only flicker. */
    if (!session.running_on)
        banner_testing(NULL);
    start(lot_session_sample(), dead);
}

void unit_job_proceed(void)
{
    if (manual_check_view_is_asking())
        manual_check_view_answer(NULL);
    else if (unit_job_may_start() && !socket_card_ask_if_due())
        unit_job_start(false);
}

void unit_job_stop_lot(void)
{
    start(0, false);
}
