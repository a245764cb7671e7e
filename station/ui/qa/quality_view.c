/* The charts, their filters, and QA's orders on switching. */
#include "station/sampling/switching.h"
#include "station/ui/qa/dashboard.h"
#include "station/ui/qa/qa_views.h"

static const struct {
    const char *id;
    ChartDrawer draw;
} areas[CHARTS] = {{"chart_yield", chart_yield},         {"chart_pareto", chart_pareto},
                   {"chart_scorecard", chart_scorecard}, {"chart_map", chart_map},
                   {"chart_histogram", chart_histogram}, {"chart_control", chart_control},
                   {"chart_oc_major", chart_oc},         {"chart_oc_minor", chart_oc}};
static const char *const pages[][2] = {
    {"page_overview", "overview"}, {"page_measures", "measures"}, {"page_sampling", "sampling"}};

static Dashboard shown;
static int64_t shown_version;
static bool working, stale, filling;

static void refresh(void);

static void paint(cairo_t *cairo, double width, double height, void *place)
{
    areas[GPOINTER_TO_INT(place)].draw(cairo, (Box){0, 0, width, height},
                                       &shown.charts[GPOINTER_TO_INT(place)]);
}

static void fill_choices(void)
{
    GtkComboBoxText *suppliers = widget("filter_supplier"), *readings = widget("filter_reading");
    const Part *part = window_part(*shown.part ? shown.part : shown.latest.part);
    filling = true;
    for (guint row = 0; row < shown.suppliers->rows; row++) {
        const char *name = sheet_at(shown.suppliers, row, "key")->text;
        if (!gtk_combo_box_set_active_id(GTK_COMBO_BOX(suppliers), name))
            gtk_combo_box_text_append(suppliers, name, name);
    }
    gtk_combo_box_set_active_id(GTK_COMBO_BOX(suppliers), shown.supplier);
    if (g_object_get_data(G_OBJECT(readings), "part") != part) {
        gtk_combo_box_text_remove_all(readings);
        for (int i = 0; part && i < MODES * MEASURES; i++) {
            g_autofree char *id = g_strdup_printf("%d", i),
                            *name = g_strdup_printf("%s (%s)", _(measure_table[i % MEASURES].name),
                                                    _(mode_names[i / MEASURES]));
            if (part->modes[i / MEASURES].measured[i % MEASURES])
                gtk_combo_box_text_append(readings, id, name);
        }
        g_object_set_data(G_OBJECT(readings), "part", (void *)part);
    }
    g_autofree char *id = g_strdup_printf("%d", shown.reading);
    gtk_combo_box_set_active_id(GTK_COMBO_BOX(readings), id);
    filling = false;
}

static void worked_out(void *job, const GError *error)
{
    working = false;
    if (error)
        window_refuse(error->message);
    if (error || stale) {
        dashboard_clear(job);
        if (stale)
            refresh();
        return;
    }
    dashboard_clear(&shown);
    shown = *(Dashboard *)job;
    fill_choices();
    widget_set("quality_state", NULL);
    widget_set("capability", shown.capability);
    widget_say("warnings", shown.drift);
    widget_set("switching", shown.switching);
    widget_set("risks_major", shown.risks[CLASS_MAJOR]);
    widget_set("risks_minor", shown.risks[CLASS_MINOR]);
    gtk_widget_set_sensitive(widget("order"), shown.latest.id != 0);
    for (int i = 0; i < CHARTS; i++) {
        g_autofree char *description =
            g_strdup_printf(_("%u rows of figures"), shown.charts[i].end - shown.charts[i].start);
        widget_describe(areas[i].id, description);
    }
    window_set_detail("quality", NULL);
}

static void refresh(void)
{
    if (filling || station.closing)
        return;
    stale = working;
    if (working)
        return;
    Dashboard *job = g_new0(Dashboard, 1);
    const char *reading = gtk_combo_box_get_active_id(widget("filter_reading"));
    const int days =
        (int)g_ascii_strtoll(gtk_combo_box_get_active_id(widget("filter_period")), NULL, 10);
    g_autoptr(GDateTime) since =
        g_date_time_new_from_unix_utc(g_get_real_time() / G_USEC_PER_SEC - 86400L * days);
    g_strlcpy(job->part, gtk_combo_box_get_active_id(widget("filter_part")), sizeof job->part);
    g_strlcpy(job->supplier, gtk_combo_box_get_active_id(widget("filter_supplier")),
              sizeof job->supplier);
    record_time(since, job->since);
    job->since[days ? RECORD_DAY : 0] = '\0';
    job->reading = reading ? (int32_t)g_ascii_strtoll(reading, NULL, 10) : NOWHERE;
    working = true;
    shown_version = store_version(station.lookup);
    widget_set("quality_state", _("Loading…"));
    window_set_detail("quality", _("Loading…"));
    job_run(LANE_DESK, dashboard_work_out, worked_out, job);
}

void quality_view_shown(void)
{
    gtk_widget_grab_focus(widget("filter_part"));
    refresh();
}

static gboolean follow_database(void *unused G_GNUC_UNUSED)
{
    if (window_shows("quality") && !working && !gtk_grab_get_current() &&
        store_version(station.lookup) != shown_version)
        refresh();
    return G_SOURCE_CONTINUE;
}

static void on_page(GtkButton *button)
{
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
        widget_tint(pages[i][0], button == widget(pages[i][0]) ? "current" : NULL);
        if (button == widget(pages[i][0]))
            gtk_stack_set_visible_child_name(widget("quality_pages"), pages[i][1]);
    }
}

static bool give_order(const QaSignature *qa, Request *request, GError **error)
{
    const bool approving = request->choice < CLASSES;
    const char *limit =
        g_str_equal(request->extra_text, _("waived")) ? SWITCHING_WAIVED : request->extra_text;
    if (approving && *limit && !g_str_equal(limit, SWITCHING_WAIVED) &&
        !g_ascii_string_to_unsigned(limit, 10, 0, LOT_MAX_QUANTITY, NULL, NULL))
        return input_error(error, _("the limit is a whole number, or the word 'waived'"));
    return qa_order(qa, approving ? ACTION_APPROVE : ACTION_NORMAL + request->choice - CLASSES,
                    request->lot.part, request->lot.supplier, approving ? request->choice : NOWHERE,
                    approving ? limit : "", error);
}

static void on_order(void)
{
    static const char *const choices[] = {
        N_("Approve reduced inspection for Major"), N_("Approve reduced inspection for Minor"),
        N_("End reduced inspection"), N_("Restart discontinued inspection"), NULL};
    g_autofree char *subject = g_strdup_printf("%s, %s", shown.latest.part, shown.latest.supplier);
    qa_card_ask(&(Request){_("Switching"), choices,
                           shown.latest.standard == STANDARD_105E
                               ? _("Table VIII limit, or 'waived'")
                               : NULL,
                           give_order, refresh, .lot = shown.latest},
                subject);
}

void quality_view_connect(void)
{
    static const char *const periods[][2] = {{"0", N_("All time")},
                                             {"365", N_("Last 12 months")},
                                             {"90", N_("Last 90 days")},
                                             {"30", N_("Last 30 days")}};
    static const char *const filters[] = {"filter_part", "filter_supplier", "filter_period",
                                          "filter_reading"};
    gtk_combo_box_text_append(widget("filter_part"), "", _("All parts"));
    gtk_combo_box_text_append(widget("filter_supplier"), "", _("All suppliers"));
    for (guint i = 0; i < station.parts->len; i++)
        gtk_combo_box_text_append(widget("filter_part"), g_array_index(station.parts, Part, i).name,
                                  g_array_index(station.parts, Part, i).name);
    for (size_t i = 0; i < G_N_ELEMENTS(periods); i++)
        gtk_combo_box_text_append(widget("filter_period"), periods[i][0], _(periods[i][1]));
    for (size_t i = 0; i < G_N_ELEMENTS(filters); i++) {
        g_autoptr(GList) cells = gtk_cell_layout_get_cells(widget(filters[i]));
        g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 16, NULL);
        gtk_combo_box_set_active(widget(filters[i]), 0);
        widget_on(filters[i], "changed", refresh);
    }
    for (int i = 0; i < CHARTS; i++)
        widget_paint(areas[i].id, paint, GINT_TO_POINTER(i));
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++)
        g_signal_connect(widget(pages[i][0]), "clicked", G_CALLBACK(on_page), NULL);
    on_page(widget(pages[0][0]));
    widget_on("order", "clicked", on_order);
    widget_on("qa_lists", "clicked", qa_lists_ask);
    g_timeout_add_seconds(3, follow_database, NULL);
}
