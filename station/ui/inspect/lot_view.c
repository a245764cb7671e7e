/* The lot's page: where it stands, what to pick, the verdict, and the keys. */
#include "reports/text/format.h"
#include "station/sampling/judge.h"
#include "station/ui/inspect/inspect.h"
#include "station/ui/lot_format.h"
#include "station/unit/visual_check.h"

static void show_heading(const Lot *lot)
{
    g_autofree char *title = lot_words_heading(lot), *holds = lot_words_holds(lot);
    g_autofree char *plan = words_plan(lot);
    const ClassPlan *major = &lot->plans[CLASS_MAJOR];
    g_autofree char *reason =
        language_stored(lot->plans[major->severity != lot_severity(lot)].reason);
    g_autofree char *line =
        g_strdup_printf(*reason && !lot_is_screening(lot) ? "%s (%s)" : "%s", plan, reason);
    widget_set("lot_title", title);
    widget_set("lot_plan", line);
    widget_say("lot_holds", holds);
    gtk_widget_set_tooltip_text(widget("lot_plan"), line);
}

static char *describe_standing(const Lot *lot)
{
    g_autofree char *standing = lot_words_standing(lot);
    return lot_is_waiting(lot) ? g_steal_pointer(&standing)
                               : g_strdup_printf(_("Lot %s"), standing);
}

static char *describe_pick(uint32_t sample)
{
    const Place place = sitting_place(sample);
    if (!sample)
        return g_strdup(_("Scan the next tray"));
    if (!place.position)
        return g_strdup_printf(_("Sample %u: any unit"), sample);
    return g_strdup_printf(sitting.retest || sitting.tries
                               ? _("Test again:\nBox %u, tray %u, pocket %u")
                               : _("Box %u, tray %u, pocket %u"),
                           place.box, place.tray, place.pocket);
}

static void show_seen(void)
{
    Unit unit = {0};
    sighting_parse(&sitting.part, sitting.seen ? sitting.seen : "", &unit.findings, NULL);
    g_autofree char *outcome = words_outcome(&unit);
    g_autofree char *text =
        *outcome ? g_strdup_printf(_("Seen on the module to be tested next: %s"), outcome) : NULL;
    widget_say("seen", text);
}

static void show_readiness(void)
{
    const char *word = gtk_label_get_text(widget("verdict"));
    const bool held = sitting.wrong_tray || gtk_widget_get_visible(widget("link_trouble")) ||
                      gtk_widget_get_visible(widget("database_trouble"));
    if (g_str_equal(word, _("Ready")) || g_str_equal(word, _("Not ready")))
        widget_set("verdict", held ? _("Not ready") : _("Ready"));
}

/* What the window's title says of the lot. */
static const char *describe_state(const char *standing)
{
    if (eye_view_is_asking())
        return gtk_label_get_text(widget("verdict"));
    if (sitting.testing)
        return _("testing");
    if (gtk_widget_get_visible(widget("database_trouble")))
        return _("no database");
    if (sitting.wrong_tray)
        return _("wrong tray");
    if (gtk_widget_get_visible(widget("link_trouble")))
        return sitting.blocked ? _("blocked") : _("no fixture");
    return sitting.tries || sitting.retest ? _("test it again") : standing;
}

void lot_view_refresh(void)
{
    if (!sitting.active)
        return;
    const Lot *lot = &sitting.lot;
    const bool idle = !sitting.testing, picking = sitting_sample() != 0,
               asking = eye_view_is_asking();
    const bool doomed = lot_is_waiting(lot) && judge_doomed(lot);
    g_autofree char *standing = describe_standing(lot), *pick = describe_pick(sitting_sample());
    g_autofree char *major = words_count(lot, CLASS_MAJOR), *minor = words_count(lot, CLASS_MINOR);
    g_autofree char *counts = g_strjoin(". ", major, minor, NULL);
    g_autofree char *state = g_strdup_printf("%s: %s", lot->code, describe_state(standing));
    const bool untested = lot->tested == 0 && lot->submission == 1 && lot_is_waiting(lot);
    show_heading(lot);
    show_seen();
    show_readiness();
    widget_set("standing", standing);
    widget_tint("standing", lot_badge_style(lot));
    widget_set("pick", pick);
    widget_describe("tray", pick);
    widget_describe("counts", counts);
    const struct {
        const char *id;
        bool shown, usable;
    } buttons[] = {
        {"test", true, (idle && picking) || asking},
        {"blemish", true, (idle && picking) || asking},
        {"amend", untested, idle},
        {"retest", !untested,
         idle && lot->tested > 0 && !lot->cancelled && !sitting.retest && !sitting.tries &&
             !sitting.seen},
        {"stop", doomed, idle},
        {"rest", lot->simulated, picking},
        {"bench", lot->simulated, idle && picking},
        {"leave", true, idle},
        {"undo", asking || (idle && (sitting.seen || sitting.retest || sitting.wrong_tray)), true},
        {"sign_out", true, idle}};
    for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++) {
        gtk_widget_set_visible(widget(buttons[i].id), buttons[i].shown);
        gtk_widget_set_sensitive(widget(buttons[i].id), buttons[i].usable);
    }
    window_set_state(state);
}

static void on_retest(void)
{
    sitting.retest = sitting.lot.tested;
    banner_rest();
    banner_show(NULL, _("Ready"),
                _("Seat the last module again. A failure stands until QA voids it."));
    lot_view_refresh();
}

static void on_amend(void)
{
    receipt_view_amend(&sitting.lot);
}

static void on_rest(void)
{
    sitting.running_on = !sitting.running_on;
    if (sitting.running_on && !sitting.testing)
        trial_proceed();
}

static void on_undo(void)
{
    if (eye_view_is_asking()) {
        eye_view_cancel();
    } else if (sitting.wrong_tray) {
        tray_set_wrong(NULL);
    } else if (sitting.seen) {
        sitting_set_seen(NULL);
    } else {
        sitting.retest = sitting.tries = 0;
        banner_rest();
    }
    lot_view_refresh();
}

void lot_view_connect(void)
{
    unit_pane_connect(&sitting.pane);
    widget_paint("tray", tray_map_paint, NULL);
    widget_paint("counts", tray_map_paint_counts, NULL);
    gtk_widget_set_size_request(widget("counts"), (int)(400 * station.zoom),
                                (int)(112 * station.zoom));
    gtk_widget_set_size_request(widget("readings"), (int)(440 * station.zoom), -1);
    widget_on("test", "clicked", trial_proceed);
    widget_on("retest", "clicked", on_retest);
    widget_on("amend", "clicked", on_amend);
    widget_on("stop", "clicked", trial_stop_lot);
    widget_on("rest", "clicked", on_rest);
    widget_on("undo", "clicked", on_undo);
    widget_on("leave", "clicked", sitting_leave);
}
