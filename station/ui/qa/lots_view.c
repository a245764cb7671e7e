#include "station/ui/qa/lots_view.h"

#include "db/store/runs.h"
#include "reports/records/lot_report.h"
#include "reports/records/run_report.h"
#include "reports/text/format.h"
#include "station/ui/app.h"
#include "station/ui/jobs.h"
#include "station/ui/list_view.h"
#include "station/ui/lot_format.h"
#include "station/ui/notice.h"
#include "station/ui/qa/lot_actions.h"
#include "station/ui/unit_pane.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

#define MAX_LOTS_LISTED 300
#define POLL_S 2

/* The view loads in three steps: a search, then the selected lot, then the selected attempt's
 * picture. Each step numbers its jobs. When the user types or moves quickly, a job whose number is
 * no longer the latest skips its work. The counters are atomic, because the jobs read them. */
static int latest_search, latest_lot_load, latest_picture_load;

static GArray *found_lots; /* The Lot of each row. */
static Report shown;       /* The selected lot with its attempts. */
static UnitPane pane = {.picture_id = "lots_picture", .readings_id = "lots_readings"};
static bool filling_list; /* The program, not the user, is moving a list's cursor. */

static int next_job_number(int *latest)
{
    return (g_atomic_int_add)(latest, 1) + 1;
}

static bool is_outdated(int job_number, const int *latest)
{
    return job_number != g_atomic_int_get(latest);
}

static void show_rows(const char *id, GtkListStore *rows, int cursor)
{
    filling_list = true;
    list_view_show(id, rows, cursor);
    filling_list = false;
}

typedef struct {
    int number;
    Lot lot;
    uint32_t sample, attempt;
    Verdict verdict;
    cairo_surface_t *picture;
} PictureJob;

/* An attempt may fail only because an earlier one found a defect. It then has no picture of its
 * own, so the earlier picture is shown. */
static bool load_picture(void *user, GError **error)
{
    PictureJob *job = user;
    if (is_outdated(job->number, &latest_picture_load))
        return true;
    g_autoptr(GArray) attempts =
        store_list_units(app.job_store, &job->lot, job->sample, true, error);
    if (!attempts)
        return false;
    for (guint i = MIN(job->attempt, attempts->len); i-- > 0 && !job->picture;) {
        const Unit *unit = &g_array_index(attempts, Unit, i);
        if (unit->attempt == job->attempt || (job->verdict == VERDICT_FAIL && !unit->voided))
            job->picture = picture_from_unit(unit);
    }
    return true;
}

static void on_picture_loaded(void *user, const GError *error G_GNUC_UNUSED)
{
    const PictureJob *job = user;
    if (is_outdated(job->number, &latest_picture_load)) {
        cairo_surface_destroy(job->picture);
        return;
    }
    unit_pane_set_picture(&pane, job->picture,
                          job->verdict == VERDICT_PASS ? _("No picture is kept if a unit passes")
                                                       : _("No photograph"));
}

static void on_attempt_selected(void)
{
    if (filling_list)
        return;
    const int row = list_view_cursor("lots_attempts");
    const Unit *unit = row >= 0 && shown.attempts ? report_attempt(&shown, row) : NULL;
    const int number = next_job_number(&latest_picture_load);
    unit_pane_set_readings(&pane, unit);
    unit_pane_set_picture(&pane, NULL, NULL);
    lot_actions_select(shown.attempts ? &shown.lot : NULL, unit);
    if (!unit)
        return;
    const PictureJob job = {.number = number,
                            .lot = shown.lot,
                            .sample = unit->sample,
                            .attempt = unit->attempt,
                            .verdict = unit->verdict};
    job_start(QUEUE_DATABASE, load_picture, on_picture_loaded, g_memdup2(&job, sizeof job));
}

typedef struct {
    int number;
    Lot lot; /* It is zeroed if no lot is selected, and then the results stay empty. */
    Report report;
    char *runs;
    GtkListStore *rows;
} LotJob;

/* Returns the burn-in runs of the lot's delivery, newest first, or NULL with `error` set. */
static char *describe_runs(const Lot *lot, GError **error)
{
    g_autoptr(GArray) runs = runs_of_delivery(app.job_store, lot->delivery, error);
    if (!runs)
        return NULL;
    GString *text = g_string_new("");
    for (guint i = runs->len; i-- > 0;) {
        const BurninRun *run = &g_array_index(runs, BurninRun, i);
        g_string_append(text, text->len ? "    " : "");
        g_string_append_printf(text, _("Run %lld (%s): %s"), (long long)run->id, run->profile,
                               _(run_state(run)));
    }
    return g_string_free(text, FALSE);
}

static const char *attempt_row_colour(const Unit *attempt)
{
    if (attempt->voided || attempt->verdict == VERDICT_RETEST)
        return LIST_GREY;
    return attempt->verdict == VERDICT_FAIL ? LIST_RED : NULL;
}

static bool load_lot(void *user, GError **error)
{
    LotJob *job = user;
    const Filter filter = {.delivery = job->lot.delivery, .submission = job->lot.submission};
    job->rows = list_rows_new();
    if (!job->lot.id || is_outdated(job->number, &latest_lot_load))
        return true;
    if (!report_load(app.job_store, &filter, false, &job->report, error))
        return false;
    for (guint i = 0; i < job->report.attempts->len; i++) {
        const Unit *attempt = report_attempt(&job->report, i);
        g_autofree char *sample = format_sample(attempt), *outcome = format_outcome(attempt);
        list_rows_add(job->rows, attempt_row_colour(attempt),
                      (const char *[]){sample, _(verdict_names[attempt->verdict]), outcome, NULL});
    }
    job->runs = describe_runs(&job->lot, error);
    return job->runs != NULL;
}

/* Appends the newest entry of the audit trail that is not the lot's verdict, if there is one. */
static void append_last_action(GString *text, const GArray *entries)
{
    for (guint i = entries->len; i-- > 0;) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        if (entry->action == ACTION_VERDICT)
            continue;
        g_autofree char *action = format_entry(entry);
        /* The station words the reasons for its own holds, so those can be translated. */
        g_autofree char *reason =
            entry->action == ACTION_HOLD ? language_stored(entry->reason) : g_strdup(entry->reason);
        g_string_append_printf(text, "\n%.*s, %s: %s (%s)", RECORD_DAY, entry->time, entry->name,
                               action, reason);
        return;
    }
}

static char *summarise_lot(const Report *report)
{
    const Lot *lot = &report->lot;
    g_autofree char *receipt = lot_format_receipt(lot), *plan = format_plan(lot);
    GString *text = g_string_new("");
    g_string_printf(text, "%s\n%s", receipt, plan);
    if (lot->status != LOT_PENDING) {
        g_autofree char *major = format_count(lot, CLASS_MAJOR),
                        *minor = format_count(lot, CLASS_MINOR);
        g_string_append_printf(text, "\n%s    %s", major, minor);
    }
    if (report->drift->rows > 0) {
        g_autofree char *warning = format_drift(report->drift, 0);
        g_string_append_printf(text, "\n⚠ %s", warning);
    }
    append_last_action(text, report->entries);
    return g_string_free(text, FALSE);
}

/* Returns the row of the first failed attempt, or 0 if none failed. */
static int first_failed_row(const Report *report)
{
    for (guint i = 0; report->attempts && i < report->attempts->len; i++) {
        if (report_attempt(report, i)->verdict == VERDICT_FAIL)
            return (int)i;
    }
    return 0;
}

static void show_lot_heading(const char *runs)
{
    const Lot *lot = &shown.lot;
    g_autofree char *title = lot->id ? lot_format_heading(lot) : g_strdup(_("No lot matches"));
    g_autofree char *summary = lot->id ? summarise_lot(&shown) : NULL;
    g_autofree char *status = lot->id ? format_status(lot) : NULL;
    g_autofree char *holds = lot_format_holds(lot);
    widget_set_text("lots_title", title);
    widget_set_text("lots_summary", summary);
    widget_show_text("lots_status", status);
    widget_set_style("lots_status", lot_badge_style(lot));
    widget_show_text("lots_runs", runs);
    widget_show_text("lots_holds", holds);
}

static void on_lot_loaded(void *user, const GError *error)
{
    LotJob *job = user;
    g_autofree char *runs = job->runs;
    if (error)
        notice_error(error->message);
    if (error || is_outdated(job->number, &latest_lot_load)) {
        report_clear(&job->report);
        g_object_unref(job->rows);
        return;
    }
    /* When the same lot is loaded again, the cursor stays where it is. */
    int cursor = shown.lot.id == job->lot.id ? list_view_cursor("lots_attempts") : -1;
    if (cursor < 0)
        cursor = first_failed_row(&job->report);
    report_clear(&shown);
    shown = job->report;
    show_lot_heading(runs);
    show_rows("lots_attempts", job->rows, cursor);
    on_attempt_selected();
}

static void on_lot_selected(void)
{
    if (filling_list)
        return;
    const int row = list_view_cursor("lots_list");
    LotJob *job = g_new0(LotJob, 1);
    job->number = next_job_number(&latest_lot_load);
    if (row >= 0)
        job->lot = g_array_index(found_lots, Lot, row);
    lot_actions_select(NULL, NULL);
    job_start(QUEUE_DATABASE, load_lot, on_lot_loaded, job);
}

typedef struct {
    int number;
    char text[RECORD_TEXT];
    int64_t select_id; /* The id of the lot to select, or 0 for the first one found. */
    GArray *lots;      /* It stays NULL if the job fails or skips its work. */
    GtkListStore *rows;
} SearchJob;

static bool search_lots(void *user, GError **error)
{
    SearchJob *job = user;
    if (is_outdated(job->number, &latest_search))
        return true;
    job->lots = store_search_lots(app.job_store, job->text, MAX_LOTS_LISTED, error);
    if (!job->lots)
        return false;
    job->rows = list_rows_new();
    for (guint i = 0; i < job->lots->len; i++) {
        const Lot *lot = &g_array_index(job->lots, Lot, i);
        g_autofree char *status = format_status(lot), *delivery = lot_format_delivery(lot);
        list_rows_add(job->rows, lot_row_colour(lot),
                      (const char *[]){lot->code, delivery, lot->received, status, NULL});
    }
    return true;
}

/* Returns the row of the lot with that id, or 0 if it was not found. */
static int row_of_lot(int64_t lot_id)
{
    for (guint i = 0; i < found_lots->len; i++) {
        if (g_array_index(found_lots, Lot, i).id == lot_id)
            return (int)i;
    }
    return 0;
}

static void on_searched(void *user, const GError *error)
{
    const SearchJob *job = user;
    if (error)
        notice_error(error->message);
    if (!job->lots)
        return;
    g_clear_pointer(&found_lots, g_array_unref);
    found_lots = job->lots;
    show_rows("lots_list", job->rows, row_of_lot(job->select_id));
    on_lot_selected();
}

static void start_search(int64_t select_id)
{
    g_autofree char *text = widget_entry_text("lots_search");
    SearchJob *job = g_new0(SearchJob, 1);
    job->number = next_job_number(&latest_search);
    job->select_id = select_id;
    record_set_text(job->text, sizeof job->text, text);
    lot_actions_select(NULL, NULL);
    job_start(QUEUE_DATABASE, search_lots, on_searched, job);
}

static void on_search_changed(void)
{
    start_search(0);
}

void lots_view_enter(void)
{
    widget_focus("lots_search");
    start_search(shown.lot.id);
}

void lots_view_search(const char *text)
{
    gtk_entry_set_text(widget("lots_search"), text);
    widget_focus("lots_search");
}

void lots_view_show_lot(const Lot *lot)
{
    window_show_view(VIEW_LOTS);
    lots_view_search(lot->code);
    start_search(lot->id);
}

/* If another program puts the selected lot on hold, the view must stop showing it as accepted. */
static gboolean on_poll(void *unused G_GNUC_UNUSED)
{
    const Lot *lot = &shown.lot;
    Lot stored;
    if (!window_shows_view(VIEW_LOTS) || window_card() != CARD_NONE)
        return G_SOURCE_CONTINUE;
    if (!lot->id || job_queue_is_busy(QUEUE_DATABASE))
        return G_SOURCE_CONTINUE;
    if (store_get_lot(app.main_store, lot->delivery, lot->submission, &stored, NULL) &&
        !lot_reads_the_same(&stored, lot))
        start_search(lot->id);
    return G_SOURCE_CONTINUE;
}

static void focus_attempts(void)
{
    widget_focus("lots_attempts");
}

void lots_view_init(void)
{
    static const ListColumn lot_columns[] = {
        {N_("Lot"), 11}, {N_("Delivery"), 8}, {N_("Received"), 10}, {N_("Status"), 12}, {0}};
    static const ListColumn attempt_columns[] = {
        {N_("Unit"), 42}, {N_("Verdict"), 7}, {N_("Findings"), 40}, {0}};
    list_view_init("lots_list", lot_columns);
    list_view_init("lots_attempts", attempt_columns);
    list_view_take_arrows("lots_list", "lots_search");
    unit_pane_init(&pane);
    widget_set_min_size("lots_readings", 440, 250);
    widget_connect("lots_search", "changed", on_search_changed);
    widget_connect("lots_search", "activate", focus_attempts);
    widget_connect("lots_list", "cursor-changed", on_lot_selected);
    widget_connect("lots_attempts", "cursor-changed", on_attempt_selected);
    lot_actions_init();
    g_timeout_add_seconds(POLL_S, on_poll, NULL);
}
