/* Starts a lot, or opens one that is on record. */
#include "reports/words.h"
#include "station/ui/window.h"

typedef struct {
    char *code, *part, *supplier;
    uint32_t quantity;
    GArray *units;
} Opening;

static bool open_lot(Window *window, void *user, GError **error)
{
    Opening *job = user;
    Inspection *inspection = &window->inspection;
    const LotRequest request = {job->code, job->part, job->supplier, job->quantity, NULL, false};
    inspection_end(inspection);
    if (inspection_prepare(inspection, &window->settings, &request, error) &&
        inspection_begin(inspection, error))
        job->units = store_list_units(inspection->store, &inspection->lot, 0, true, error);
    return job->units != NULL;
}

static void opened(Window *window, void *user, const GError *error)
{
    Opening *job = user;
    window_say(window, "start_problem", error ? error->message : NULL);
    if (job->units) {
        if (window->units)
            g_array_unref(window->units);
        window->units = job->units;
        gtk_entry_set_text(window_get(window, "code"), "");
        lot_view_show(window);
    }
    g_free(job->code);
    g_free(job->part);
    g_free(job->supplier);
    g_free(job);
}

/* NULL when it is empty. */
static char *text_of(const Window *window, const char *id)
{
    g_autofree char *text = g_strdup(gtk_entry_get_text(window_get(window, id)));
    return *g_strstrip(text) ? g_steal_pointer(&text) : NULL;
}

static bool take_operator(Window *window)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *name = text_of(window, "operator");
    if (window->busy)
        return false;
    if (record_check_text("operator", name ? name : "", RECORD_TEXT, &error))
        g_strlcpy(window->operator_name, name, sizeof window->operator_name);
    window_say(window, "start_problem", error ? error->message : NULL);
    return !error;
}

static void on_start(Window *window)
{
    g_autofree char *quantity_text = text_of(window, "quantity"), *code = text_of(window, "code");
    guint64 quantity = 0;
    if (!take_operator(window))
        return;
    if (!code || (quantity_text && !g_ascii_string_to_unsigned(
                                       quantity_text, 10, 1, LOT_MAX_QUANTITY, &quantity, NULL))) {
        window_say(window, "start_problem",
                   code ? "the quantity must be a whole number from 1" : "the lot code is empty");
        return;
    }
    Opening *job = g_new0(Opening, 1);
    *job = (Opening){.code = g_steal_pointer(&code),
                     .part = gtk_combo_box_text_get_active_text(window_get(window, "part")),
                     .supplier = text_of(window, "supplier"),
                     .quantity = (uint32_t)quantity};
    window_run(window, open_lot, opened, job);
}

static void on_lot_chosen(Window *window, GtkTreePath *path)
{
    GtkTreeModel *lots = GTK_TREE_MODEL(window_table(window, "lots"));
    GtkTreeIter row;
    if (!take_operator(window) || !gtk_tree_model_get_iter(lots, &row, path))
        return;
    Opening *job = g_new0(Opening, 1);
    gtk_tree_model_get(lots, &row, 0, &job->code, -1);
    window_run(window, open_lot, opened, job);
}

static void list_lots(const Window *window)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = store_open(settings_database(&window->settings), false, &error);
    g_autoptr(GArray) lots = store ? store_list_lots(store, &(Filter){0}, &error) : NULL;
    GtkListStore *table = window_table(window, "lots");
    gtk_list_store_clear(table);
    if (error)
        window_say(window, "start_problem", error->message);
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        g_autofree char *tested = g_strdup_printf("%u of %u", lot->tested, lot_sample_size(lot));
        g_autofree char *status = words_status(lot);
        gtk_list_store_insert_with_values(table, NULL, 0, 0, lot->code, 1, status, 2, tested, 3,
                                          lot->part, 4, lot->received, 5, lot->supplier, 6,
                                          lot->status == LOT_REJECTED ? WINDOW_RED : NULL, -1);
    }
}

void start_view_show(Window *window)
{
    gtk_stack_set_visible_child_name(window_get(window, "views"), "start_view");
    gtk_window_set_title(window_get(window, "window"), "oledqc station");
    gtk_widget_grab_default(window_get(window, "start"));
    gtk_widget_grab_focus(window_get(window, "code"));
    list_lots(window);
}

void start_view_connect(Window *window)
{
    static const char *const titles[] = {"Lot",      "Status",   "Tested", "Part",
                                         "Received", "Supplier", NULL};
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) parts = parts_load_all(&error);
    for (guint i = 0; parts && i < parts->len; i++)
        gtk_combo_box_text_append_text(window_get(window, "part"),
                                       g_array_index(parts, Part, i).name);
    gtk_combo_box_set_active(window_get(window, "part"), 0);
    window_say(window, "start_problem", error ? error->message : NULL);
    gtk_entry_set_text(window_get(window, "operator"), settings_operator(&window->settings));
    window_make_table(window, "lots", titles);
    g_signal_connect_swapped(window_get(window, "start"), "clicked", G_CALLBACK(on_start), window);
    g_signal_connect_swapped(window_get(window, "lots"), "row-activated", G_CALLBACK(on_lot_chosen),
                             window);
}
