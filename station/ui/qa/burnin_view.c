#include "station/ui/qa/burnin_view.h"

#include "reports/charts/charts.h"
#include "reports/records/run_report.h"
#include "reports/records/run_sheets.h"
#include "station/burnin/occupancy.h"
#include "station/burnin/orders.h"
#include "station/burnin/scheduler.h"
#include "station/ui/app.h"
#include "station/ui/jobs.h"
#include "station/ui/list_view.h"
#include "station/ui/notice.h"
#include "station/ui/qa/qa_card.h"
#include "station/ui/qa/rack_map.h"
#include "station/ui/qa/report_dialog.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

#include <math.h>

#define MAX_FINISHED_RUNS 50
#define POLL_MS 1000
/* The database does not change when the service stops, so the view also reloads after this many
 * polls while a run is open. */
#define POLLS_PER_RELOAD 5
#define HOUR_S 3600

typedef struct {
    /* These two say what to load. */
    int64_t run_id;    /* The chosen run. 0 asks for the first one, and stays 0 if there is none. */
    bool with_details; /* Otherwise only the two fields below are loaded, for the tab. */
    GArray *runs;      /* The BurninRun of each row. Open runs come first. */
    bool service_missing;
    RunReport report;
    Sheet *curves;
    GArray *sockets; /* The SocketUse of every socket of the rack. */
} Snapshot;

static Snapshot shown;
static int64_t chosen_run_id;
static int64_t loaded_version = -1;
static int32_t loads_pending;
static bool filling_list; /* The program, not the user, is moving the list's cursor. */

static void snapshot_clear(Snapshot *snapshot)
{
    g_clear_pointer(&snapshot->runs, g_array_unref);
    g_clear_pointer(&snapshot->sockets, g_array_unref);
    g_clear_pointer(&snapshot->curves, sheet_free);
    run_report_clear(&snapshot->report);
}

static bool has_open_run(const GArray *runs)
{
    return runs && runs->len > 0 && g_array_index(runs, BurninRun, 0).phase != PHASE_DONE;
}

static bool load_snapshot(void *user, GError **error)
{
    Snapshot *snapshot = user;
    snapshot->runs = runs_list(app.job_store, MAX_FINISHED_RUNS, error);
    if (!snapshot->runs)
        return false;
    snapshot->service_missing =
        has_open_run(snapshot->runs) && !scheduler_is_running(store_name(app.job_store));
    if (snapshot->run_id == 0 && snapshot->runs->len > 0)
        snapshot->run_id = g_array_index(snapshot->runs, BurninRun, 0).id;
    if (!snapshot->with_details)
        return true;
    if (snapshot->run_id) {
        if (!run_report_load(app.job_store, snapshot->run_id, true, &snapshot->report, error))
            return false;
        snapshot->curves = sheet_of_run_readings(snapshot->report.readings);
    }
    snapshot->sockets = occupancy_list(app.job_store, &app.settings, error);
    return snapshot->sockets != NULL;
}

static bool is_active(const BurninRun *run)
{
    return run->phase != PHASE_DONE && !run->aborted;
}

static bool awaits_confirmation(const BurninRun *run)
{
    return is_active(run) && run->asking && run->answered != run->prompt;
}

static bool needs_a_person(const BurninRun *run)
{
    if (*run->trouble || awaits_confirmation(run))
        return true;
    if (run->phase == PHASE_FIRST_TEST || run->phase == PHASE_LAST_TEST)
        return true;
    return run->paused && run->phase != PHASE_DONE;
}

static void show_tab(void)
{
    bool warns = shown.service_missing;
    for (guint i = 0; i < shown.runs->len && !warns; i++)
        warns = needs_a_person(&g_array_index(shown.runs, BurninRun, i));
    g_autofree char *text = g_strconcat(_("F11  Burn-in"), warns ? " ⚠" : "", NULL);
    widget_set_button_text("tab_burnin", text);
}

static const char *run_row_colour(const BurninRun *run)
{
    if (*run->trouble || run->result == RESULT_FAIL)
        return LIST_RED;
    return *run->closed ? LIST_GREY : NULL;
}

static void show_run_list(void)
{
    GtkListStore *rows = list_rows_new();
    int cursor = 0;
    for (guint i = 0; i < shown.runs->len; i++) {
        const BurninRun *run = &g_array_index(shown.runs, BurninRun, i);
        const double hours_left = run_hours_left(run);
        g_autofree char *id = g_strdup_printf("%lld", (long long)run->id);
        g_autofree char *left =
            hours_left > 0 ? g_strdup_printf("%.1f h", hours_left) : g_strdup("");
        if (run->id == shown.run_id)
            cursor = (int)i;
        list_rows_add(rows, run_row_colour(run),
                      (const char *[]){id, run->part, run->profile, _(run_state(run)), left, NULL});
    }
    filling_list = true;
    list_view_show("burnin_runs", rows, cursor);
    filling_list = false;
}

static const char *event_row_colour(EventKind kind)
{
    switch (kind) {
    case EVENT_CUT_OFF:
    case EVENT_DAMAGE:
    case EVENT_ALARM:
        return LIST_RED;
    default:
        return NULL;
    }
}

/* The newest event comes first. */
static void show_events(void)
{
    GtkListStore *rows = list_rows_new();
    const guint count = shown.run_id ? shown.report.events->len : 0;
    for (guint i = count; i-- > 0;) {
        const RunEvent *event = &g_array_index(shown.report.events, RunEvent, i);
        g_autofree char *hours = g_strdup_printf("%.1f", event->hours);
        g_autofree char *unit = event->unit ? g_strdup_printf("%u", event->unit) : g_strdup("");
        g_autofree char *text = language_stored(event->text);
        list_rows_add(rows, event_row_colour(event->kind),
                      (const char *[]){hours, _(event_names[event->kind]), unit, text, NULL});
    }
    list_view_show("run_events", rows, -1);
}

/* Only a pass with every check made is green. */
static const char *badge_style(const BurninRun *run)
{
    if (run->result == RESULT_PASS && !run->not_checked)
        return "accepted";
    if (run->result == RESULT_FAIL)
        return "rejected";
    return run->paused || run->result != RESULT_OPEN ? "caution" : NULL;
}

static char *describe_shown_run(void)
{
    const BurninRun *run = &shown.report.run;
    if (!shown.run_id)
        return g_strdup(_("There is no run yet. Start one with 'oledqc burnin start'."));
    return g_strdup_printf(_("Run %d: %s, %u of %s"), (int)run->id, _(shown.report.profile.title),
                           run->pieces, run->part);
}

static GString *start_figure(GString *figures)
{
    return g_string_append(figures, figures->len > 0 ? "   ·   " : "");
}

static char *describe_figures(const BurninRun *run)
{
    GString *figures = g_string_new("");
    if (run->delivery)
        g_string_append_printf(figures, _("%s, delivery %lld"), run->lot, (long long)run->delivery);
    if (run->planned_s > 0)
        g_string_append_printf(
            start_figure(figures), _("%.1f of %g h within tolerance; %.1f h left"),
            run->exposure_s / HOUR_S, run->planned_s / HOUR_S, run_hours_left(run));
    if (run->id && run->site != NOWHERE && !isnan(run->celsius))
        g_string_append_printf(start_figure(figures), "%.1f °C, %.0f %% RH", run->celsius,
                               100 * run->humidity);
    return g_string_free(figures, FALSE);
}

static void show_run_messages(const BurninRun *run)
{
    g_autofree char *instruction = language_stored(run->doing);
    g_autofree char *alarm =
        shown.service_missing
            ? g_strdup(_("'oledqc service' is not running, so no run can continue."))
            : language_sentence(run->trouble);
    widget_show_text("run_instruction", instruction);
    widget_set_style("run_instruction", awaits_confirmation(run) ? "warning" : NULL);
    widget_show_text("run_alarm", alarm);
}

static void update_buttons(const BurninRun *run)
{
    const bool active = shown.run_id && is_active(run);
    widget_set_button_text("run_pause", run->paused ? _("F6  Resume") : _("F6  Pause"));
    widget_set_enabled("run_confirm", awaits_confirmation(run));
    widget_set_enabled("run_pause", active && (run->paused || !phase_is_after_stress(run->phase)));
    widget_set_enabled("run_abort", active);
    widget_set_enabled("run_report", shown.run_id != 0);
}

/* If there is no run, the report is zeroed. */
static void show_run(void)
{
    const BurninRun *run = &shown.report.run;
    const char *state = shown.run_id ? _(run_state(run)) : NULL;
    g_autofree char *heading = describe_shown_run();
    g_autofree char *figures = describe_figures(run);
    widget_set_text("run_heading", heading);
    widget_show_text("run_state", state);
    widget_set_style("run_state", badge_style(run));
    show_run_messages(run);
    widget_set_text("run_figures", figures);
    gtk_progress_bar_set_fraction(widget("run_progress"),
                                  run->planned_s > 0 ? run->exposure_s / run->planned_s : 0);
    update_buttons(run);
    widget_redraw("rack_map", heading);
    widget_redraw("run_curves", figures);
    window_set_status(VIEW_BURNIN, state);
}

static void on_loaded(void *user, const GError *error)
{
    Snapshot *snapshot = user;
    loads_pending--;
    const bool other_run_chosen = chosen_run_id && snapshot->run_id != chosen_run_id;
    if (error && snapshot->with_details)
        notice_error(error->message);
    if (error || other_run_chosen) {
        snapshot_clear(snapshot);
        return;
    }
    snapshot_clear(&shown);
    shown = *snapshot;
    show_tab();
    if (!shown.with_details)
        return;
    chosen_run_id = shown.run_id;
    show_run_list();
    show_events();
    show_run();
}

static void reload(void)
{
    loaded_version = store_change_count(app.main_store);
    if (app.closing)
        return;
    Snapshot *snapshot = g_new0(Snapshot, 1);
    snapshot->run_id = chosen_run_id;
    snapshot->with_details = window_shows_view(VIEW_BURNIN);
    loads_pending++;
    job_start(QUEUE_DATABASE, load_snapshot, on_loaded, snapshot);
}

static gboolean on_poll(void *unused G_GNUC_UNUSED)
{
    static int polls_since_reload;
    /* Other views also poll each second, so waiting for an idle queue could take for ever. */
    if (loads_pending > 0)
        return G_SOURCE_CONTINUE;
    if (has_open_run(shown.runs))
        polls_since_reload++;
    if (store_change_count(app.main_store) != loaded_version ||
        polls_since_reload >= POLLS_PER_RELOAD) {
        polls_since_reload = 0;
        reload();
    }
    return G_SOURCE_CONTINUE;
}

static void on_run_chosen(void)
{
    const int row = list_view_cursor("burnin_runs");
    if (filling_list || row < 0 || !shown.runs || (guint)row >= shown.runs->len)
        return;
    chosen_run_id = g_array_index(shown.runs, BurninRun, row).id;
    reload();
}

typedef struct {
    int64_t run_id;
    OrderKind kind;
    int32_t prompt;
    char operator_name[RECORD_TEXT];
} OrderJob;

static bool store_order(void *user, GError **error)
{
    const OrderJob *job = user;
    const Order order = {.kind = job->kind, .name = job->operator_name, .prompt = job->prompt};
    return orders_submit(app.job_store, job->run_id, &order, error);
}

static void on_order_stored(void *job G_GNUC_UNUSED, const GError *error)
{
    if (error)
        notice_error(error->message);
    reload();
}

static void give_order(OrderKind kind)
{
    if (!app_is_signed_in()) {
        notice_error(_("scan your badge first"));
        return;
    }
    OrderJob job = {.run_id = shown.run_id, .kind = kind, .prompt = shown.report.run.prompt};
    g_strlcpy(job.operator_name, app.operator_name, sizeof job.operator_name);
    job_start(QUEUE_DATABASE, store_order, on_order_stored, g_memdup2(&job, sizeof job));
}

static void on_confirm(void)
{
    give_order(ORDER_CONFIRM);
}

static void on_pause(void)
{
    give_order(shown.report.run.paused ? ORDER_RESUME : ORDER_PAUSE);
}

static bool abort_run(const QaSignature *qa, QaRequest *request, GError **error)
{
    const Order order = {.kind = ORDER_ABORT, .name = qa->name, .note = qa->reason};
    return orders_submit(qa->store, request->run_id, &order, error);
}

static void on_abort(void)
{
    g_autofree char *subject = describe_shown_run();
    qa_card_ask(&(QaRequest){.title = _("Abort the run"),
                             .action = abort_run,
                             .on_done = reload,
                             .run_id = shown.run_id},
                subject);
}

static void on_report(void)
{
    report_dialog_show_for_run(shown.run_id);
}

static void paint_rack(cairo_t *cairo, double width, double height, void *unused G_GNUC_UNUSED)
{
    rack_map_paint(cairo, width, height, shown.sockets, shown.run_id);
}

static void paint_curves(cairo_t *cairo, double width, double height, void *unused G_GNUC_UNUSED)
{
    if (!shown.curves)
        return;
    const Chart chart = {.sheet = shown.curves, .end = shown.curves->rows};
    chart_light(cairo, (Box){0, 0, width / 2, height}, &chart);
    chart_current(cairo, (Box){width / 2, 0, width / 2, height}, &chart);
}

void burnin_view_enter(void)
{
    widget_focus("burnin_runs");
    reload();
}

void burnin_view_init(void)
{
    static const ListColumn run_columns[] = {{N_("Run"), 4},       {N_("Part"), 14},
                                             {N_("Profile"), 12},  {N_("Status"), 10},
                                             {N_("Time left"), 8}, {0}};
    static const ListColumn event_columns[] = {
        {N_("Hours"), 6}, {N_("Event"), 8}, {N_("Unit"), 4}, {N_("What happened"), 30}, {0}};
    list_view_init("burnin_runs", run_columns);
    list_view_init("run_events", event_columns);
    widget_set_min_size("burnin_runs_scroll", 560, 170);
    widget_set_min_size("run_events_scroll", -1, 170);
    widget_set_painter("rack_map", paint_rack, NULL);
    widget_set_painter("run_curves", paint_curves, NULL);
    widget_connect("burnin_runs", "cursor-changed", on_run_chosen);
    widget_connect("run_confirm", "clicked", on_confirm);
    widget_connect("run_pause", "clicked", on_pause);
    widget_connect("run_abort", "clicked", on_abort);
    widget_connect("run_report", "clicked", on_report);
    g_timeout_add(POLL_MS, on_poll, NULL);
}
