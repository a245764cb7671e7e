/* Finds a lot, and shows its attempts with their readings and evidence. */
#include "db/store/runs.h"
#include "reports/records/lot_report.h"
#include "reports/records/runs.h"
#include "reports/text/format.h"
#include "station/ui/lot_format.h"
#include "station/ui/qa/qa_views.h"

#define MOST_FOUND 300

typedef struct {
    guint serial; /* a job is stale when a later one of its kind has been started */
    char text[RECORD_TEXT];
    GArray *lots;
    Lot lot;
    Unit unit;
    Report report;
    char *runs;
    GtkListStore *rows;
    cairo_surface_t *picture;
} Job;

enum {
    SEARCHING,
    READING,
    VIEWING
};

static guint serials[3];
static GArray *lots;
static Report report;
static UnitPane pane = {.picture_id = "lots_picture", .readings_id = "lots_readings"};
static bool filling;

static Job *new_job(int kind)
{
    Job *job = g_new0(Job, 1);
    job->serial = g_atomic_int_add(&serials[kind], 1) + 1;
    return job;
}

static bool is_latest(const Job *job, int kind)
{
    return job->serial == (guint)g_atomic_int_get(&serials[kind]);
}

static void show_rows(const char *id, GtkListStore *rows, int cursor)
{
    filling = true;
    list_show(id, rows, cursor);
    filling = false;
}

/* An attempt that only inherits its failure has no picture of its own, so an earlier one's is
 * shown. */
static bool load_picture(void *user, GError **error)
{
    Job *job = user;
    g_autoptr(GArray) attempts =
        is_latest(job, VIEWING)
            ? store_list_units(station.desk, &job->lot, job->unit.sample, true, error)
            : NULL;
    for (guint i = attempts ? MIN(job->unit.attempt, attempts->len) : 0;
         i-- > 0 && !job->picture;) {
        const Unit *unit = &g_array_index(attempts, Unit, i);
        if (unit->attempt == job->unit.attempt ||
            (job->unit.verdict == VERDICT_FAIL && !unit->voided))
            job->picture = picture_of_unit(unit);
    }
    return true;
}

static void show_picture(void *user, const GError *error G_GNUC_UNUSED)
{
    const Job *job = user;
    if (is_latest(job, VIEWING))
        unit_pane_picture(&pane, job->picture,
                          job->unit.verdict == VERDICT_PASS ? _("No picture is kept of a pass")
                                                            : _("No photograph"));
    else
        cairo_surface_destroy(job->picture);
}

static void on_attempt(void)
{
    const int row = list_cursor("attempts");
    if (filling)
        return;
    const Unit *unit = row >= 0 && report.attempts ? report_attempt(&report, row) : NULL;
    Job *job = new_job(VIEWING);
    unit_pane_readings(&pane, unit);
    unit_pane_picture(&pane, NULL, NULL);
    lot_acts_offer(report.attempts ? &report.lot : NULL, unit);
    if (!unit) {
        g_free(job);
        return;
    }
    job->lot = report.lot;
    job->unit = *unit;
    job_run(LANE_DESK, load_picture, show_picture, job);
}

/* Returns the runs of the lot's delivery, newest first, as a new string; or NULL on error. */
static char *describe_runs(const Lot *lot, GError **error)
{
    g_autoptr(GArray) runs = runs_of_delivery(station.desk, lot->delivery, error);
    GString *text = runs ? g_string_new("") : NULL;
    for (guint i = runs ? runs->len : 0; i-- > 0;) {
        const BurninRun *run = &g_array_index(runs, BurninRun, i);
        g_string_append(text, text->len ? "    " : "");
        g_string_append_printf(text, _("Run %lld (%s): %s"), (long long)run->id, run->profile,
                               _(run_state(run)));
    }
    return text ? g_string_free(text, FALSE) : NULL;
}

static bool load_lot(void *user, GError **error)
{
    Job *job = user;
    job->rows = list_new();
    if (!job->lot.id || !is_latest(job, READING) ||
        !report_load(station.desk,
                     &(Filter){.delivery = job->lot.delivery, .submission = job->lot.submission},
                     false, &job->report, error))
        return false;
    for (guint i = 0; i < job->report.attempts->len; i++) {
        const Unit *unit = report_attempt(&job->report, i);
        g_autofree char *sample = format_sample(unit), *outcome = format_outcome(unit);
        list_add(job->rows,
                 unit->voided || unit->verdict == VERDICT_RETEST ? LIST_GREY
                 : unit->verdict == VERDICT_FAIL                 ? LIST_RED
                                                                 : NULL,
                 (const char *[]){sample, _(verdict_names[unit->verdict]), outcome, NULL});
    }
    job->runs = describe_runs(&job->lot, error);
    return job->runs != NULL;
}

static char *describe_lot(void)
{
    const Lot *lot = &report.lot;
    g_autofree char *plan = format_plan(lot), *major = format_count(lot, CLASS_MAJOR),
                    *minor = format_count(lot, CLASS_MINOR);
    g_autofree char *receipt = lot_format_receipt(lot);
    GString *text = g_string_new(receipt);
    g_string_append_printf(text, "\n%s", plan);
    if (lot->status != LOT_PENDING)
        g_string_append_printf(text, "\n%s    %s", major, minor);
    if (report.drift->rows > 0) {
        g_autofree char *warning = format_drift(report.drift, 0);
        g_string_append_printf(text, "\n⚠ %s", warning);
    }
    for (guint i = report.entries->len; i-- > 0;) {
        const Entry *entry = &g_array_index(report.entries, Entry, i);
        if (entry->action == ACTION_VERDICT)
            continue;
        g_autofree char *what = format_entry(entry), *reason = entry->action == ACTION_HOLD
                                                                   ? language_stored(entry->reason)
                                                                   : g_strdup(entry->reason);
        g_string_append_printf(text, "\n%.10s, %s: %s (%s)", entry->time, entry->name, what,
                               reason);
        break;
    }
    return g_string_free(text, FALSE);
}

static void show_lot(void *user, const GError *error)
{
    Job *job = user;
    g_autofree char *runs = job->runs;
    if (error)
        window_refuse(error->message);
    if (error || !is_latest(job, READING)) {
        report_clear(&job->report);
        g_object_unref(job->rows);
        return;
    }
    int cursor = report.lot.id == job->lot.id ? list_cursor("attempts") : -1;
    report_clear(&report);
    report = job->report;
    const Lot *lot = &report.lot;
    for (guint i = 0; lot->id && i < report.attempts->len && cursor < 0; i++)
        cursor = report_attempt(&report, i)->verdict == VERDICT_FAIL ? (int)i : -1;
    g_autofree char *title = lot->id ? lot_format_heading(lot) : NULL,
                    *holds = lot_format_holds(lot);
    g_autofree char *summary = lot->id ? describe_lot() : NULL,
                    *status = lot->id ? format_status(lot) : NULL;
    widget_set("lots_title", title ? title : _("No lot matches"));
    widget_set("lots_summary", summary);
    widget_say("lots_status", status);
    widget_tint("lots_status", lot_badge_style(lot));
    widget_say("lots_runs", runs);
    widget_say("lots_holds", holds);
    show_rows("attempts", job->rows, MAX(cursor, 0));
    on_attempt();
}

static void on_lot(void)
{
    const int row = list_cursor("found");
    if (filling)
        return;
    Job *job = new_job(READING);
    job->lot = row >= 0 ? g_array_index(lots, Lot, row) : (Lot){0};
    lot_acts_offer(NULL, NULL);
    job_run(LANE_DESK, load_lot, show_lot, job);
}

static bool search(void *user, GError **error)
{
    Job *job = user;
    job->lots = is_latest(job, SEARCHING)
                    ? store_search_lots(station.desk, job->text, MOST_FOUND, error)
                    : NULL;
    job->rows = job->lots ? list_new() : NULL;
    for (guint i = 0; job->lots && i < job->lots->len; i++) {
        const Lot *lot = &g_array_index(job->lots, Lot, i);
        g_autofree char *status = format_status(lot), *delivery = lot_format_delivery(lot);
        list_add(job->rows, lot_row_colour(lot),
                 (const char *[]){lot->code, delivery, lot->received, status, NULL});
    }
    return job->lots != NULL;
}

static void show_found(void *user, const GError *error)
{
    const Job *job = user;
    int cursor = 0;
    if (error)
        window_refuse(error->message);
    if (!job->lots)
        return;
    if (lots)
        g_array_unref(lots);
    lots = job->lots;
    for (guint i = 0; i < lots->len && job->lot.id; i++)
        cursor = g_array_index(lots, Lot, i).id == job->lot.id ? (int)i : cursor;
    show_rows("found", job->rows, cursor);
    on_lot();
}

/* Puts the cursor on the lot with that id, if it is found. */
static void start_search(int64_t lot_id)
{
    Job *job = new_job(SEARCHING);
    g_autofree char *text = widget_text("search");
    record_set_text(job->text, sizeof job->text, text);
    job->lot.id = lot_id;
    lot_acts_offer(NULL, NULL);
    job_run(LANE_DESK, search, show_found, job);
}

static void on_search(void)
{
    start_search(0);
}

void lots_view_shown(void)
{
    gtk_widget_grab_focus(widget("search"));
    start_search(report.lot.id);
}

void lots_view_search(const char *text)
{
    gtk_entry_set_text(widget("search"), text);
    gtk_widget_grab_focus(widget("search"));
}

void lots_view_show_lot(const Lot *lot)
{
    window_show_view("lots");
    lots_view_search(lot->code);
    start_search(lot->id);
}

/* A lot that another program puts on hold must not go on reading as accepted. */
static gboolean follow_database(void *unused G_GNUC_UNUSED)
{
    const Lot *shown = &report.lot;
    Lot now;
    if (window_shows("lots") && !window_card() && shown->id && !job_pending(LANE_DESK) &&
        store_get_lot(station.lookup, shown->delivery, shown->submission, &now, NULL) &&
        (lot_standing(&now) != lot_standing(shown) ||
         g_strcmp0(now.hold_reasons, shown->hold_reasons) != 0))
        start_search(shown->id);
    return G_SOURCE_CONTINUE;
}

static void focus_attempts(void)
{
    gtk_widget_grab_focus(widget("attempts"));
}

void lots_view_connect(void)
{
    static const ListColumn found[] = {
        {N_("Lot"), 11}, {N_("Delivery"), 7}, {N_("Received"), 10}, {N_("Status"), 13}, {0}};
    static const ListColumn attempts[] = {
        {N_("Unit"), 42}, {N_("Verdict"), 7}, {N_("Findings"), 40}, {0}};
    list_make("found", found);
    list_make("attempts", attempts);
    list_follow("found", "search");
    unit_pane_connect(&pane);
    gtk_widget_set_size_request(widget("lots_readings"), (int)(440 * station.zoom),
                                (int)(250 * station.zoom));
    widget_on("search", "changed", on_search);
    widget_on("search", "activate", focus_attempts);
    widget_on("found", "cursor-changed", on_lot);
    widget_on("attempts", "cursor-changed", on_attempt);
    lot_acts_connect();
    g_timeout_add_seconds(2, follow_database, NULL);
}
