/* The lot's page: where it stands, what to pick, the verdict, and the keys. */
#include "reports/words.h"
#include "station/core/sighting.h"
#include "station/sampling/judge.h"
#include "station/ui/inspect/inspect.h"

void lot_view_banner(const char *style, const char *word, const char *detail)
{
    static const char *const icons[] = {"✔ ", "✖ ", "↻ "};
    const int verdict = style ? name_index(verdict_names, style) : -1;
    g_autofree char *text = g_strconcat(verdict >= 0 ? icons[verdict] : "", word, NULL);
    widget_tint("banner", style);
    widget_set("verdict", text);
    widget_set("detail", detail);
    widget_say("last_failed", NULL);
}

static void show_lot_verdict(const char *detail)
{
    const bool accepted = sitting.lot.status == LOT_ACCEPTED;
    lot_view_banner(accepted ? "pass" : "fail", accepted ? _("LOT ACCEPTED") : _("LOT REJECTED"),
                    detail);
}

void lot_view_verdict(const Unit *unit)
{
    static const char *const words[] = {N_("PASS"), N_("FAIL"), N_("RETEST")};
    static const char *const advice[] = {N_("Put it back."), N_("Set it aside."),
                                         N_("Test the same module again.")};
    g_autofree char *sample = words_sample(unit), *outcome = words_outcome(unit);
    g_autofree char *missed =
        words_list(check_names, unit->verdict == VERDICT_PASS ? unit->not_checked : 0);
    g_autoptr(GString) detail = g_string_new(_(advice[unit->verdict]));
    g_string_append_printf(detail, "  %s\n%s", sample, outcome);
    if (*missed)
        g_string_append_printf(g_string_append(detail, *outcome ? "; " : ""), _("not checked: %s"),
                               missed);
    if (sitting.lot.status == LOT_OPEN || unit->verdict == VERDICT_RETEST) {
        lot_view_banner(verdict_names[unit->verdict], _(words[unit->verdict]), detail->str);
    } else if (unit->verdict == VERDICT_PASS) {
        show_lot_verdict(g_string_prepend(detail, _("The last unit passed. "))->str);
    } else {
        show_lot_verdict(g_string_prepend(detail, _("The last unit failed. "))->str);
        widget_say("last_failed", _("✖ LAST UNIT FAILED"));
    }
}

void lot_view_rest(void)
{
    g_autofree char *detail = g_strdup_printf(_("%u failed of %u tested. Scan the next tray."),
                                              sitting.lot.failed, sitting.lot.tested);
    if (sitting_sample())
        lot_view_banner(
            NULL, _("Ready"),
            _("Look at the unlit module, seat it, and press Enter. F5 if it has a blemish."));
    else
        show_lot_verdict(detail);
}

static void show_heading(const Lot *lot)
{
    g_autofree char *title = g_strdup_printf(_("Lot %s: %u of %s from %s"), lot->code,
                                             lot->quantity, lot->part, lot->supplier);
    g_autofree char *plan = words_plan(lot);
    const ClassPlan *major = &lot->plans[CLASS_MAJOR];
    g_autofree char *reason =
        language_stored(lot->plans[major->severity != lot_severity(lot)].reason);
    g_autofree char *line =
        g_strdup_printf(*reason && !lot_is_screening(lot) ? "%s (%s)" : "%s", plan, reason);
    widget_set("lot_title", title);
    widget_set("lot_plan", line);
    gtk_widget_set_tooltip_text(widget("lot_plan"), line);
}

static char *describe_standing(const Lot *lot)
{
    g_autofree char *status = words_status(lot);
    if (lot->status != LOT_OPEN)
        return g_strdup_printf(_("Lot %s"), status);
    return g_strdup_printf(judge_doomed(lot) ? _("%u of %u tested; rejection is certain")
                                             : _("%u of %u tested"),
                           lot->tested, lot_sample_size(lot));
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

/* A verdict stays, whatever holds up the next unit. */
static void show_readiness(void)
{
    const char *word = gtk_label_get_text(widget("verdict"));
    const bool held = sitting.wrong_tray || gtk_widget_get_visible(widget("link_trouble"));
    if (g_str_equal(word, _("Ready")) || g_str_equal(word, _("Not ready")))
        widget_set("verdict", held ? _("Not ready") : _("Ready"));
}

void lot_view_refresh(void)
{
    if (!sitting.active)
        return;
    const Lot *lot = &sitting.lot;
    const bool idle = !sitting.testing, picking = sitting_sample() != 0,
               asking = eye_view_is_asking();
    const bool doomed = lot->status == LOT_OPEN && judge_doomed(lot);
    g_autofree char *standing = describe_standing(lot), *pick = describe_pick(sitting_sample());
    g_autofree char *major = words_count(lot, CLASS_MAJOR), *minor = words_count(lot, CLASS_MINOR);
    g_autofree char *counts = g_strjoin(". ", major, minor, NULL);
    const char *doing = asking               ? gtk_label_get_text(widget("verdict"))
                        : !idle              ? _("testing")
                        : sitting.wrong_tray ? _("wrong tray")
                        : gtk_widget_get_visible(widget("link_trouble"))
                            ? (sitting.blocked ? _("blocked") : _("no fixture"))
                        : sitting.tries || sitting.retest ? _("test it again")
                                                          : standing;
    g_autofree char *state = g_strdup_printf("%s: %s", lot->code, doing);
    show_heading(lot);
    show_seen();
    show_readiness();
    widget_set("standing", standing);
    widget_tint("standing", doomed ? "doomed" : status_names[lot->status]);
    widget_set("pick", pick);
    widget_describe("tray", pick);
    widget_describe("counts", counts);
    const struct {
        const char *id;
        bool shown, usable;
    } buttons[] = {
        {"test", true, (idle && picking) || asking},
        {"blemish", true, (idle && picking) || asking},
        {"retest", true,
         idle && lot->tested > 0 && !sitting.retest && !sitting.tries && !sitting.seen},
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
    lot_view_banner(NULL, _("Ready"),
                    _("Seat the last module again. A failure stands until QA voids it."));
    lot_view_refresh();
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
        sitting.wrong_tray = false;
        widget_say("tray_trouble", NULL);
    } else if (sitting.seen) {
        sitting_set_seen(NULL);
    } else {
        sitting.retest = sitting.tries = 0;
        lot_view_rest();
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
    widget_on("stop", "clicked", trial_stop_lot);
    widget_on("rest", "clicked", on_rest);
    widget_on("undo", "clicked", on_undo);
    widget_on("leave", "clicked", sitting_leave);
}
