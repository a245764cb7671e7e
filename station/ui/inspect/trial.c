/* Tests one unit as a job, and shows it as it goes. */
#include "reports/questions/questions.h"
#include "reports/words.h"
#include "station/core/assurance/readiness.h"
#include "station/core/sighting.h"
#include "station/ui/inspect/inspect.h"

typedef struct {
    uint32_t sample; /* 0 to stop the lot instead */
    bool firmly;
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

static bool run_trial(void *user, GError **error)
{
    Trial *trial = user;
    Inspection *inspection = &sitting.inspection;
    const Lot *lot = &inspection->lot;
    const Operator person = {trial->operator_name, &trial->seen, true, eye_view_judge, watch, NULL};
    const char *warning = NULL;
    const bool done =
        trial->sample == 0
            ? inspection_stop(inspection, trial->operator_name, error)
            : readiness_check(&inspection->rig, inspection->store, &warning, error) &&
                  (!lot->simulated || inspection_sim_seat(inspection, trial->sample,
                                                          (const char *const *)trial->faults,
                                                          trial->firmly, &trial->seen, error)) &&
                  inspection_test(inspection, trial->sample, &person, &trial->unit, error);
    trial->lot = *lot;
    trial->picture = picture_of_unit(&trial->unit);
    trial->failed = store_failed_samples(inspection->store, lot, NULL);
    if (done && lot->status != LOT_OPEN)
        trial->drift = question_drift(
            inspection->store,
            &(Query){{lot->code, lot->part, .submission = lot->submission}, BY_LOT, NOWHERE}, NULL);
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
    static const Tone tones[] = {
        [VERDICT_PASS] = TONE_GOOD, [VERDICT_FAIL] = TONE_BAD, [VERDICT_RETEST] = TONE_ATTENTION};
    Trial *trial = user;
    const bool settled = !error && trial->unit.verdict != VERDICT_RETEST;
    sitting.testing = false;
    sitting.lot = trial->lot;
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
        g_autofree char *cause = language_sentence(error->message);
        lot_view_banner("retest", _("No verdict"), cause);
        window_sound(TONE_ATTENTION);
    } else if (trial->sample == 0) {
        lot_view_rest();
    } else {
        unit_pane_picture(&sitting.pane, trial->picture, _("No photograph"));
        unit_pane_readings(&sitting.pane, &trial->unit);
        lot_view_verdict(&trial->unit);
        watch_show_room(&trial->unit);
        if (!sitting.running_on)
            window_sound(settled && trial->lot.status == LOT_REJECTED ? TONE_BAD
                                                                      : tones[trial->unit.verdict]);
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
    gtk_entry_set_text(widget("fault"), "");
    return g_strv_builder_end(faults);
}

static void start(uint32_t sample)
{
    Trial *trial = g_new0(Trial, 1);
    trial->sample = sample;
    trial->firmly = sitting.tries > 0;
    trial->faults = bench_faults();
    g_strlcpy(trial->operator_name, station.operator_name, sizeof trial->operator_name);
    sighting_parse(&sitting.part, sitting.seen ? sitting.seen : "", &trial->seen, NULL);
    sitting.testing = true;
    eye_view_reset(sitting.running_on);
    job_run(LANE_RIG, run_trial, trial_done, trial);
    lot_view_refresh();
}

void trial_proceed(void)
{
    const char *hindrance = controls_hindrance(station.controls);
    if (eye_view_is_asking()) {
        eye_view_answer(NULL);
        return;
    }
    /* Nobody changes a module within a second: that press would test the last one as the next. */
    const bool too_soon =
        !sitting.lot.simulated && g_get_monotonic_time() - sitting.settled_us < G_TIME_SPAN_SECOND;
    if (sitting.testing || station.closing || !sitting.active || too_soon ||
        !*station.operator_name)
        return;
    if (!sitting_sample()) {
        lot_view_rest();
        lot_view_refresh();
    } else if (hindrance || sitting.wrong_tray || gtk_widget_get_visible(widget("link_trouble"))) {
        sitting.running_on = false;
        window_refuse(hindrance ? hindrance : _("nothing is tested while that red banner shows"));
    } else {
        window_notice(NULL);
        gtk_window_set_focus(widget("window"), window_shows("inspect")
                                                   ? NULL
                                                   : gtk_window_get_focus(widget("window")));
        /* The last unit's verdict must not be read as this one's. */
        if (!sitting.running_on) {
            lot_view_banner("busy", _("Testing…"), NULL);
            unit_pane_picture(&sitting.pane, NULL, NULL);
            unit_pane_readings(&sitting.pane, NULL);
        }
        start(sitting_sample());
    }
}

void trial_stop_lot(void)
{
    start(0);
}
