/* Shows the runs that the service carries out, and passes the operator's orders on to it. */
#include "reports/charts/charts.h"
#include "reports/records/runs.h"
#include "station/burnin/occupancy.h"
#include "station/burnin/orders.h"
#include "station/burnin/scheduler.h"
#include "station/ui/qa/qa_views.h"

#include <math.h>

#define MOST_CLOSED 50
#define LOOK_AGAIN_TICKS 5 /* for the service, whose end changes nothing in the database */

typedef struct {
    int64_t id;  /* the chosen run's, or 0 */
    bool detail; /* is wanted, beside the list */
    GArray *runs;
    RunReport report;
    Sheet *sockets, *curves;
    bool served;
} Snapshot;

static Snapshot shown;
static int64_t chosen_id, shown_version = -1;
static bool filling;

static void snapshot_clear(Snapshot *s)
{
    if (s->runs)
        g_array_unref(s->runs);
    if (s->sockets)
        sheet_free(s->sockets);
    if (s->curves)
        sheet_free(s->curves);
    run_report_clear(&s->report);
}

static bool load(void *user, GError **error)
{
    Snapshot *s = user;
    if (!(s->runs = runs_list(station.desk, MOST_CLOSED, error)))
        return false;
    const BurninRun *first = s->runs->len ? &g_array_index(s->runs, BurninRun, 0) : NULL;
    s->served =
        !first || first->phase == PHASE_DONE || scheduler_is_running(store_name(station.desk));
    s->id = s->id || !first ? s->id : first->id;
    if (!s->detail)
        return true;
    if (s->id && !run_report_load(station.desk, s->id, true, &s->report, error))
        return false;
    s->curves = s->id ? sheet_of_run_readings(s->report.readings) : NULL;
    return (s->sockets = occupancy_sheet(station.desk, &station.settings, error)) != NULL;
}

static bool is_asking(const BurninRun *run)
{
    return run->phase != PHASE_DONE && !run->aborted && run->asking && run->answered != run->prompt;
}

static void show_tab(void)
{
    bool calling = !shown.served;
    for (guint i = 0; i < shown.runs->len; i++) {
        const BurninRun *run = &g_array_index(shown.runs, BurninRun, i);
        calling |= *run->trouble || is_asking(run) || (run->phase != PHASE_DONE && run->paused) ||
                   run->phase == PHASE_FIRST_TEST || run->phase == PHASE_LAST_TEST;
    }
    g_autofree char *tab = g_strconcat(_("F11  Burn-in"), calling ? " ⚠" : "", NULL);
    if (g_strcmp0(gtk_button_get_label(widget("tab_burnin")), tab) != 0)
        gtk_button_set_label(widget("tab_burnin"), tab);
}

static void show_runs(void)
{
    GtkListStore *rows = list_new();
    int cursor = 0;
    for (guint i = 0; i < shown.runs->len; i++) {
        const BurninRun *run = &g_array_index(shown.runs, BurninRun, i);
        g_autofree char *id = g_strdup_printf("%d", (int)run->id),
                        *left = g_strdup_printf("%.1f h", run_hours_left(run));
        cursor = run->id == shown.id ? (int)i : cursor;
        list_add(rows,
                 *run->trouble || run->result == RESULT_FAIL ? LIST_RED
                 : *run->closed                              ? LIST_GREY
                                                             : NULL,
                 (const char *[]){id, run->part, run->profile, _(run_state(run)),
                                  run_hours_left(run) > 0 ? left : "", NULL});
    }
    filling = true;
    list_show("runs", rows, cursor);
    filling = false;
}

static void show_events(void)
{
    GtkListStore *rows = list_new();
    for (guint i = shown.id ? shown.report.events->len : 0; i-- > 0;) {
        const RunEvent *e = &g_array_index(shown.report.events, RunEvent, i);
        g_autofree char *hours = g_strdup_printf("%.1f", e->hours),
                        *unit = e->unit ? g_strdup_printf("%u", e->unit) : g_strdup(""),
                        *text = language_stored(e->text);
        list_add(rows, e->kind >= EVENT_CUT_OFF && e->kind <= EVENT_ALARM ? LIST_RED : NULL,
                 (const char *[]){hours, _(event_names[e->kind]), unit, text, NULL});
    }
    list_show("run_events", rows, -1);
}

/* Only a pass with every check made is green. */
static const char *badge_style(const BurninRun *run)
{
    if (run->result == RESULT_PASS && !run->not_checked)
        return "accepted";
    if (run->result == RESULT_FAIL)
        return "rejected";
    return run->paused || run->result != RESULT_OPEN ? "doomed" : NULL;
}

static void show_run(void)
{
    const BurninRun *run = &shown.report.run;
    const bool open = shown.id && run->phase != PHASE_DONE && !run->aborted;
    g_autofree char *heading =
        shown.id ? g_strdup_printf(_("Run %d: %s, %u of %s"), (int)run->id,
                                   _(shown.report.profile.title), run->pieces, run->part)
                 : g_strdup(_("No run yet. 'oledqc burnin start' orders one."));
    g_autofree char *doing = language_stored(run->doing),
                    *trouble = language_sentence(
                        shown.served ? run->trouble
                                     : N_("no 'oledqc service' is carrying the runs out"));
    g_autoptr(GString) figures = g_string_new("");
    if (shown.id && run->delivery) {
        g_string_printf(figures, _("%s, delivery %lld"), run->lot, (long long)run->delivery);
        g_string_append(figures, run->planned_s > 0 ? "   ·   " : "");
    }
    if (run->planned_s > 0)
        g_string_append_printf(figures, _("%.1f of %g h inside tolerance; %.1f h left"),
                               run->exposure_s / 3600, run->planned_s / 3600, run_hours_left(run));
    if (shown.id && run->site != NOWHERE && !isnan(run->celsius))
        g_string_append_printf(figures, "   ·   %.1f °C, %.0f %% RH", run->celsius,
                               100 * run->humidity);
    widget_set("run_heading", heading);
    widget_say("run_state", shown.id ? _(run_state(run)) : NULL);
    widget_tint("run_state", badge_style(run));
    widget_say("run_doing", doing);
    widget_tint("run_doing", is_asking(run) ? "warning" : NULL);
    widget_say("run_trouble", trouble);
    widget_set("run_figures", figures->str);
    gtk_progress_bar_set_fraction(widget("run_progress"),
                                  run->planned_s > 0 ? run->exposure_s / run->planned_s : 0);
    gtk_button_set_label(widget("run_pause"), run->paused ? _("F6  Resume") : _("F6  Pause"));
    gtk_widget_set_sensitive(widget("run_confirm"), is_asking(run));
    gtk_widget_set_sensitive(widget("run_pause"),
                             open && (run->paused || run->phase <= PHASE_STRESS));
    gtk_widget_set_sensitive(widget("run_abort"), open);
    gtk_widget_set_sensitive(widget("run_export"), shown.id != 0);
    widget_describe("rack_map", heading);
    widget_describe("run_curves", figures->str);
    window_set_detail("burnin", shown.id ? _(run_state(run)) : NULL);
}

static void loaded(void *user, const GError *error)
{
    Snapshot *s = user;
    /* Unless another run was chosen meanwhile. */
    if (error || (chosen_id && s->id != chosen_id)) {
        if (error && s->detail)
            window_refuse(error->message);
        snapshot_clear(s);
        return;
    }
    snapshot_clear(&shown);
    shown = *s;
    show_tab();
    if (!s->detail)
        return;
    chosen_id = s->id;
    show_runs();
    show_events();
    show_run();
}

static void refresh(void)
{
    shown_version = store_version(station.lookup);
    if (!station.closing)
        job_run(
            LANE_DESK, load, loaded,
            g_memdup2(&(Snapshot){chosen_id, .detail = window_shows("burnin")}, sizeof(Snapshot)));
}

static gboolean on_tick(void *unused G_GNUC_UNUSED)
{
    static int ticks;
    const bool watching = shown.runs && shown.runs->len &&
                          g_array_index(shown.runs, BurninRun, 0).phase != PHASE_DONE;
    if (!job_pending(LANE_DESK) && (store_version(station.lookup) != shown_version ||
                                    (watching && ++ticks % LOOK_AGAIN_TICKS == 0)))
        refresh();
    return G_SOURCE_CONTINUE;
}

static void on_cursor(void)
{
    const int row = list_cursor("runs");
    if (filling || row < 0 || !shown.runs || (guint)row >= shown.runs->len)
        return;
    chosen_id = g_array_index(shown.runs, BurninRun, row).id;
    refresh();
}

typedef struct {
    int64_t id;
    OrderKind kind;
    int32_t prompt;
    char name[RECORD_TEXT];
} Errand;

static bool give(void *user, GError **error)
{
    const Errand *job = user;
    return orders_give(station.desk, job->id, &(Order){job->kind, job->name, .prompt = job->prompt},
                       error);
}

static void given(void *job G_GNUC_UNUSED, const GError *error)
{
    if (error)
        window_refuse(error->message);
    refresh();
}

static void order(OrderKind kind)
{
    Errand job = {shown.id, kind, .prompt = shown.report.run.prompt};
    g_strlcpy(job.name, station.operator_name, sizeof job.name);
    if (*job.name)
        job_run(LANE_DESK, give, given, g_memdup2(&job, sizeof job));
    else
        window_refuse(_("scan your badge first"));
}

static void on_confirm(void)
{
    order(ORDER_CONFIRM);
}

static void on_pause(void)
{
    order(shown.report.run.paused ? ORDER_RESUME : ORDER_PAUSE);
}

static bool abort_run(const QaSignature *qa, Request *request, GError **error)
{
    return orders_give(qa->store, request->run_id,
                       &(Order){ORDER_ABORT, qa->name, .note = qa->reason}, error);
}

static void on_abort(void)
{
    qa_card_ask(
        &(Request){_("Abort the run"), .act = abort_run, .after = refresh, .run_id = shown.id},
        gtk_label_get_text(widget("run_heading")));
}

static void on_export(void)
{
    export_ask(NULL, shown.id);
}

static void draw_rack(cairo_t *cairo, double width, double height, void *unused G_GNUC_UNUSED)
{
    rack_map_draw(cairo, width, height, shown.sockets, shown.id);
}

static void draw_curves(cairo_t *cairo, double width, double height, void *unused G_GNUC_UNUSED)
{
    const Chart chart = {shown.curves ? shown.curves : shown.sockets,
                         .end = shown.curves ? shown.curves->rows : 0};
    chart_light(cairo, (Box){0, 0, width / 2, height}, &chart);
    chart_current(cairo, (Box){width / 2, 0, width / 2, height}, &chart);
}

void burnin_view_shown(void)
{
    gtk_widget_grab_focus(widget("runs"));
    refresh();
}

void burnin_view_connect(void)
{
    static const ListColumn runs[] = {{N_("Run"), 4},     {N_("Part"), 14}, {N_("Profile"), 12},
                                      {N_("Status"), 10}, {N_("Left"), 8},  {0}},
                            events[] = {{N_("Hours"), 6},
                                        {N_("Event"), 8},
                                        {N_("Unit"), 4},
                                        {N_("What happened"), 30},
                                        {0}};
    list_make("runs", runs);
    list_make("run_events", events);
    gtk_widget_set_size_request(widget("run_list"), (int)(560 * station.zoom),
                                (int)(170 * station.zoom));
    gtk_widget_set_size_request(widget("run_log"), -1, (int)(170 * station.zoom));
    widget_paint("rack_map", draw_rack, NULL);
    widget_paint("run_curves", draw_curves, NULL);
    widget_on("runs", "cursor-changed", on_cursor);
    widget_on("run_confirm", "clicked", on_confirm);
    widget_on("run_pause", "clicked", on_pause);
    widget_on("run_abort", "clicked", on_abort);
    widget_on("run_export", "clicked", on_export);
    g_timeout_add(1000, on_tick, NULL);
}
