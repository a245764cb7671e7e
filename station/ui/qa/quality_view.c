#include "station/ui/qa/quality_view.h"

#include "station/sampling/switching.h"
#include "station/ui/app.h"
#include "station/ui/jobs.h"
#include "station/ui/notice.h"
#include "station/ui/qa/dashboard.h"
#include "station/ui/qa/qa_card.h"
#include "station/ui/qa/suppliers_waivers.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

#define POLL_S 3
#define FILTER_WIDTH_CHARS 16

static const struct {
    const char *id;
    ChartDrawer draw;
} chart_areas[DASHBOARD_CHARTS] = {
    [CHART_YIELD] = {"chart_yield", chart_yield},
    [CHART_PARETO] = {"chart_pareto", chart_pareto},
    [CHART_SCORECARD] = {"chart_scorecard", chart_scorecard},
    [CHART_MAP] = {"chart_map", chart_map},
    [CHART_HISTOGRAM] = {"chart_histogram", chart_histogram},
    [CHART_CONTROL] = {"chart_control", chart_control},
    [CHART_OC_MAJOR] = {"chart_oc_major", chart_oc},
    [CHART_OC_MINOR] = {"chart_oc_minor", chart_oc},
};

static const struct {
    const char *button_id, *name;
} pages[] = {
    {"page_overview", "overview"}, {"page_measures", "measures"}, {"page_sampling", "sampling"}};

static const struct {
    const char *title;
    int days; /* 0 means no limit. */
} periods[] = {{N_("All time"), 0},
               {N_("Last 12 months"), 365},
               {N_("Last 90 days"), 90},
               {N_("Last 30 days"), 30}};

static Dashboard shown;
static int64_t loaded_version;
static bool loading;
static bool reload_wanted;   /* A filter has changed since the running job started. */
static bool filling_filters; /* The program, not the user, is changing a filter. */

/* The reading in each row of the reading filter, and the part that has them. */
static ReadingKind listed_readings[MODES * MEASURES];
static int listed_reading_count;
static const Part *listed_part;

static void reload(void);

static void paint_chart(cairo_t *cairo, double width, double height, void *user)
{
    const DashboardChart chart = GPOINTER_TO_INT(user);
    chart_areas[chart].draw(cairo, (Box){0, 0, width, height}, &shown.charts[chart]);
}

static void fill_supplier_filter(void)
{
    for (guint row = 0; row < shown.suppliers->rows; row++) {
        const char *name = sheet_at(shown.suppliers, row, "key")->text;
        /* Selecting a name is the simplest way to learn whether the list has it. */
        if (!gtk_combo_box_set_active_id(widget("filter_supplier"), name))
            gtk_combo_box_text_append(widget("filter_supplier"), name, name);
    }
    gtk_combo_box_set_active_id(widget("filter_supplier"), shown.supplier);
}

static void list_readings(const Part *part)
{
    gtk_combo_box_text_remove_all(widget("filter_reading"));
    listed_part = part;
    listed_reading_count = 0;
    for (SupplyMode mode = 0; part && mode < MODES; mode++) {
        for (Measure measure = 0; measure < MEASURES; measure++) {
            if (!dashboard_part_has_reading(part, (ReadingKind){mode, measure}))
                continue;
            g_autofree char *name =
                g_strdup_printf("%s (%s)", _(measure_table[measure].name), _(mode_names[mode]));
            gtk_combo_box_text_append_text(widget("filter_reading"), name);
            listed_readings[listed_reading_count++] = (ReadingKind){mode, measure};
        }
    }
}

static void fill_reading_filter(void)
{
    if (listed_part != shown.part)
        list_readings(shown.part);
    for (int row = 0; row < listed_reading_count; row++) {
        if (listed_readings[row].mode == shown.reading.mode &&
            listed_readings[row].measure == shown.reading.measure)
            gtk_combo_box_set_active(widget("filter_reading"), row);
    }
}

static void show_loading(const char *text)
{
    widget_set_text("quality_state", text);
    window_set_status(VIEW_QUALITY, text);
}

static void show_dashboard(void)
{
    filling_filters = true;
    fill_supplier_filter();
    fill_reading_filter();
    filling_filters = false;
    widget_set_text("capability", shown.capability);
    widget_show_text("quality_drift", shown.drift);
    widget_set_text("switching", shown.switching);
    widget_set_text("risks_major", shown.risks[CLASS_MAJOR]);
    widget_set_text("risks_minor", shown.risks[CLASS_MINOR]);
    widget_set_enabled("switching_change", shown.newest_lot.id != 0);
    for (int i = 0; i < DASHBOARD_CHARTS; i++) {
        g_autofree char *description =
            g_strdup_printf(_("%u rows of data"), shown.charts[i].end - shown.charts[i].start);
        widget_redraw(chart_areas[i].id, description);
    }
}

static void on_loaded(void *user, const GError *error)
{
    Dashboard *dashboard = user;
    loading = false;
    if (error)
        notice_error(error->message);
    if (error || reload_wanted) {
        dashboard_clear(dashboard);
    } else {
        dashboard_clear(&shown);
        shown = *dashboard;
        show_dashboard();
    }
    if (reload_wanted)
        reload();
    else
        show_loading(NULL);
}

static void read_filters(Dashboard *dashboard)
{
    g_strlcpy(dashboard->part_name, gtk_combo_box_get_active_id(widget("filter_part")),
              sizeof dashboard->part_name);
    g_strlcpy(dashboard->supplier, gtk_combo_box_get_active_id(widget("filter_supplier")),
              sizeof dashboard->supplier);
    const int days = periods[gtk_combo_box_get_active(widget("filter_period"))].days;
    if (days > 0) {
        g_autoptr(GDateTime) now = g_date_time_new_now_utc();
        g_autoptr(GDateTime) since = g_date_time_add_days(now, -days);
        record_time(since, dashboard->since);
        dashboard->since[RECORD_DAY] = '\0';
    }
    const int row = gtk_combo_box_get_active(widget("filter_reading"));
    dashboard->has_reading = row >= 0;
    if (dashboard->has_reading)
        dashboard->reading = listed_readings[row];
}

static void reload(void)
{
    if (filling_filters || app.closing)
        return;
    reload_wanted = loading;
    if (loading)
        return;
    Dashboard *dashboard = g_new0(Dashboard, 1);
    read_filters(dashboard);
    loading = true;
    loaded_version = store_change_count(app.main_store);
    show_loading(_("Loading…"));
    job_start(QUEUE_DATABASE, dashboard_load, on_loaded, dashboard);
}

void quality_view_enter(void)
{
    widget_focus("filter_part");
    reload();
}

/* A reload would disturb a filter whose list is open, so it waits for that to close. */
static gboolean on_poll(void *unused G_GNUC_UNUSED)
{
    if (!window_shows_view(VIEW_QUALITY) || loading || gtk_grab_get_current())
        return G_SOURCE_CONTINUE;
    if (store_change_count(app.main_store) != loaded_version)
        reload();
    return G_SOURCE_CONTINUE;
}

static void on_page_button(GtkButton *button)
{
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
        const bool chosen = button == widget(pages[i].button_id);
        widget_set_style(pages[i].button_id, chosen ? "current" : NULL);
        if (chosen)
            gtk_stack_set_visible_child_name(widget("quality_pages"), pages[i].name);
    }
}

static const struct {
    const char *title;
    Action action;
    int severity; /* A DefectClass, or NOWHERE for every class to which the action can apply. */
} switching_changes[] = {
    {N_("Approve reduced inspection for Major"), ACTION_APPROVE, CLASS_MAJOR},
    {N_("Approve reduced inspection for Minor"), ACTION_APPROVE, CLASS_MINOR},
    {N_("End reduced inspection"), ACTION_NORMAL, NOWHERE},
    {N_("Restart discontinued inspection"), ACTION_RESTART, NOWHERE},
};

/* Returns the limit that QA has typed, as qa_order_switching() takes it, or NULL with `error`
 * set. */
static const char *read_limit(const char *typed, GError **error)
{
    if (g_str_equal(typed, _("waived")) || g_str_equal(typed, SWITCHING_WAIVED))
        return SWITCHING_WAIVED;
    if (!*typed || g_ascii_string_to_unsigned(typed, 10, 0, LOT_MAX_QUANTITY, NULL, NULL))
        return typed;
    input_error(error, "%s", _("the limit must be a whole number or the word 'waived'"));
    return NULL;
}

static bool change_switching(const QaSignature *qa, QaRequest *request, GError **error)
{
    const Action action = switching_changes[request->choice].action;
    const char *limit = action == ACTION_APPROVE ? read_limit(request->extra_text, error) : "";
    if (!limit)
        return false;
    return qa_order_switching(qa, action, request->lot.part, request->lot.supplier,
                              switching_changes[request->choice].severity, limit, error);
}

static void on_switching_change(void)
{
    const Lot *lot = &shown.newest_lot;
    const char *choices[G_N_ELEMENTS(switching_changes) + 1] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(switching_changes); i++)
        choices[i] = switching_changes[i].title;
    g_autofree char *subject = g_strdup_printf("%s, %s", lot->part, lot->supplier);
    const QaRequest request = {
        .title = _("Change the switching state"),
        .choices = choices,
        .extra_label = lot->standard == STANDARD_105E ? _("Table VIII limit, or 'waived'") : NULL,
        .action = change_switching,
        .on_done = reload,
        .lot = *lot};
    qa_card_ask(&request, subject);
}

static void init_filters(void)
{
    static const char *const filters[] = {"filter_part", "filter_supplier", "filter_period",
                                          "filter_reading"};
    gtk_combo_box_text_append(widget("filter_part"), "", _("All parts"));
    for (guint i = 0; i < app.parts->len; i++) {
        const char *name = g_array_index(app.parts, Part, i).name;
        gtk_combo_box_text_append(widget("filter_part"), name, name);
    }
    gtk_combo_box_text_append(widget("filter_supplier"), "", _("All suppliers"));
    for (size_t i = 0; i < G_N_ELEMENTS(periods); i++)
        gtk_combo_box_text_append_text(widget("filter_period"), _(periods[i].title));
    for (size_t i = 0; i < G_N_ELEMENTS(filters); i++) {
        widget_shorten_choices(filters[i], FILTER_WIDTH_CHARS);
        gtk_combo_box_set_active(widget(filters[i]), 0);
        widget_connect(filters[i], "changed", reload);
    }
}

void quality_view_init(void)
{
    init_filters();
    for (int i = 0; i < DASHBOARD_CHARTS; i++)
        widget_set_painter(chart_areas[i].id, paint_chart, GINT_TO_POINTER(i));
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++)
        widget_connect(pages[i].button_id, "clicked", G_CALLBACK(on_page_button));
    on_page_button(widget(pages[0].button_id));
    widget_connect("switching_change", "clicked", on_switching_change);
    widget_connect("suppliers_waivers", "clicked", suppliers_waivers_ask);
    g_timeout_add_seconds(POLL_S, on_poll, NULL);
}
