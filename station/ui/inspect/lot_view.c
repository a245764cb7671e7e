/* The lot's page: where it stands, what to pick, the verdict, and the keys. */
#include "reports/text/format.h"
#include "station/sampling/judge.h"
#include "station/ui/inspect/inspect.h"
#include "station/ui/lot_format.h"
#include "station/unit/visual_check.h"

static void show_heading(const Lot *lot)
{
    g_autofree char *title = lot_format_heading(lot), *holds = lot_format_holds(lot);
    g_autofree char *plan = format_plan(lot);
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
    g_autofree char *standing = lot_format_standing(lot);
    return lot_is_waiting(lot) ? g_steal_pointer(&standing)
                               : g_strdup_printf(_("Lot %s"), standing);
}

static char *describe_pick(uint32_t sample)
{
    const Place place = lot_session_place(sample);
    if (!sample)
        return g_strdup(_("Scan the next tray"));
    if (!place.position)
        return g_strdup_printf(_("Sample %u: any unit"), sample);
    return g_strdup_printf(session.retest || session.tries
                               ? _("Test again:\nBox %u, tray %u, pocket %u")
                               : _("Box %u, tray %u, pocket %u"),
                           place.box, place.tray, place.pocket);
}

static void show_seen(void)
{
    Unit unit = {0};
    visual_check_parse(&session.part, session.seen ? session.seen : "", &unit.findings, NULL);
    g_autofree char *outcome = format_outcome(&unit);
    g_autofree char *text =
        *outcome ? g_strdup_printf(_("Seen on the module to be tested next: %s"), outcome) : NULL;
    widget_say("seen", text);
}

static void show_readiness(void)
{
    const char *word = gtk_label_get_text(widget("verdict"));
    const bool held = session.wrong_tray || gtk_widget_get_visible(widget("link_trouble")) ||
                      gtk_widget_get_visible(widget("database_trouble"));
    if (g_str_equal(word, _("Ready")) || g_str_equal(word, _("Not ready")))
        widget_set("verdict", held ? _("Not ready") : _("Ready"));
}

/* What the window's title says of the lot. */
static const char *describe_state(const char *standing)
{
    if (manual_check_view_is_asking())
        return gtk_label_get_text(widget("verdict"));
    if (session.testing)
        return _("testing");
    if (gtk_widget_get_visible(widget("database_trouble")))
        return _("no database");
    if (session.wrong_tray)
        return _("wrong tray");
    if (gtk_widget_get_visible(widget("link_trouble")))
        return session.blocked ? _("blocked") : _("no fixture");
    return session.tries || session.retest ? _("test it again") : standing;
}

void lot_view_refresh(void)
{
    if (!session.active)
        return;
    const Lot *lot = &session.lot;
    const bool idle = !session.testing, picking = lot_session_sample() != 0,
               asking = manual_check_view_is_asking();
    const bool doomed = lot_is_waiting(lot) && judge_doomed(lot);
    g_autofree char *standing = describe_standing(lot), *pick = describe_pick(lot_session_sample());
    g_autofree char *major = format_count(lot, CLASS_MAJOR),
                    *minor = format_count(lot, CLASS_MINOR);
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
         idle && lot->tested > 0 && !lot->cancelled && !session.retest && !session.tries &&
             !session.seen},
        {"stop", doomed, idle},
        {"rest", lot->simulated, picking},
        {"bench", lot->simulated, idle && picking},
        {"leave", true, idle},
        {"undo", asking || (idle && (session.seen || session.retest || session.wrong_tray)), true},
        {"sign_out", true, idle}};
    for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++) {
        gtk_widget_set_visible(widget(buttons[i].id), buttons[i].shown);
        gtk_widget_set_sensitive(widget(buttons[i].id), buttons[i].usable);
    }
    window_set_state(state);
}

static void on_retest(void)
{
    session.retest = session.lot.tested;
    banner_rest();
    banner_show(NULL, _("Ready"),
                _("Seat the last module again. A failure stands until QA voids it."));
    lot_view_refresh();
}

static void on_amend(void)
{
    receipt_view_amend(&session.lot);
}

static void on_rest(void)
{
    session.running_on = !session.running_on;
    if (session.running_on && !session.testing)
        unit_job_proceed();
}

static void on_undo(void)
{
    if (manual_check_view_is_asking()) {
        manual_check_view_cancel();
    } else if (session.wrong_tray) {
        tray_set_wrong(NULL);
    } else if (session.seen) {
        lot_session_set_seen(NULL);
    } else {
        session.retest = session.tries = 0;
        banner_rest();
    }
    lot_view_refresh();
}

void lot_view_connect(void)
{
    unit_pane_connect(&session.pane);
    widget_paint("tray", tray_map_paint, NULL);
    widget_paint("counts", tray_map_paint_counts, NULL);
    gtk_widget_set_size_request(widget("counts"), (int)(400 * station.zoom),
                                (int)(112 * station.zoom));
    gtk_widget_set_size_request(widget("readings"), (int)(440 * station.zoom), -1);
    widget_on("test", "clicked", unit_job_proceed);
    widget_on("retest", "clicked", on_retest);
    widget_on("amend", "clicked", on_amend);
    widget_on("stop", "clicked", unit_job_stop_lot);
    widget_on("rest", "clicked", on_rest);
    widget_on("undo", "clicked", on_undo);
    widget_on("leave", "clicked", lot_session_leave);
}
