/* One lot: where it stands, its units so far, and the controls that test the next. */
#include "reports/report.h"
#include "reports/words.h"
#include "station/core/sighting.h"
#include "station/sampling/judge.h"
#include "station/ui/window.h"

typedef struct {
    Findings seen;
    char *words; /* that `seen` was read from */
    GStrv faults;
    Unit unit;
} Trial;

static void test_next(Window *window);

static GtkEntry *fault_entry(const Window *window)
{
    return GTK_ENTRY(gtk_bin_get_child(window_get(window, "fault")));
}

static void show_standing(const Window *window)
{
    const Lot *lot = &window->lot;
    const bool open = lot->status == LOT_OPEN;
    g_autofree char *major = words_count(lot, CLASS_MAJOR), *minor = words_count(lot, CLASS_MINOR);
    g_autofree char *counts = g_strdup_printf("%s      %s", major, minor);
    g_autofree char *standing = words_status(lot);
    g_autofree char *next = g_strdup_printf("_Test sample %u", lot->tested + 1);
    g_autofree char *status =
        open ? g_strdup_printf("%u of %u tested%s", lot->tested, lot_sample_size(lot),
                               judge_doomed(lot) ? ", will be rejected" : "")
             : g_strdup_printf("Lot %s", standing);
    g_autofree char *title =
        g_strdup_printf("%s: %s - oledqc station", lot->code, window->busy ? "testing" : status);
    gtk_window_set_title(window_get(window, "window"), title);
    window_say(window, "counts", counts);
    window_badge(window, "status", status, status_names[lot->status]);
    gtk_progress_bar_set_fraction(window_get(window, "progress"),
                                  (double)lot->tested / lot_sample_size(lot));
    gtk_button_set_label(window_get(window, "test"), open ? next : "_Test");
    gtk_widget_set_sensitive(window_get(window, "controls"), open && !window->busy);
    gtk_widget_set_sensitive(window_get(window, "rest"), open);
    gtk_widget_set_sensitive(window_get(window, "save"), !window->busy);
    gtk_widget_set_sensitive(window_get(window, "back"), !window->busy);
    gtk_widget_set_sensitive(window_get(window, "units"),
                             !window->busy ||
                                 gtk_toggle_button_get_active(window_get(window, "rest")));
    if (!window->busy)
        gtk_widget_grab_focus(window_get(window, open ? "test" : "save"));
}

/* The newest is on top. */
static void list_unit(const Window *window, const Unit *unit)
{
    g_autofree char *sample = g_strdup_printf("%u", unit->sample), *outcome = words_outcome(unit);
    gtk_list_store_insert_with_values(window_table(window, "units"), NULL, 0, 0, sample, 1,
                                      verdict_names[unit->verdict], 2, outcome, 3,
                                      unit->verdict == VERDICT_FAIL ? WINDOW_RED : NULL, -1);
}

static void on_unit_chosen(Window *window, GtkTreeSelection *selection)
{
    GtkTreeModel *model = NULL;
    GtkTreeIter row;
    if (!gtk_tree_selection_get_selected(selection, &model, &row))
        return;
    g_autoptr(GtkTreePath) path = gtk_tree_model_get_path(model, &row);
    const guint from_top = gtk_tree_path_get_indices(path)[0];
    if (from_top < window->units->len)
        unit_view_show(
            window, &g_array_index(window->units, Unit, window->units->len - 1 - from_top), NULL);
}

static bool run_trial(Window *window, void *user, GError **error)
{
    Trial *trial = user;
    Inspection *inspection = &window->inspection;
    const Operator person = {.name = window->operator_name,
                             .seen = &trial->seen,
                             .wants_picture = true,
                             .judge_picture = eye_view_judge,
                             .user = window};
    return (!inspection->lot.simulated ||
            (inspection_sim_load(inspection, inspection->lot.tested + 1,
                                 (const char *const *)trial->faults, error) &&
             rig_sim_look(&inspection->rig, &trial->seen, error))) &&
           inspection_test(inspection, inspection->lot.tested + 1, &person, &trial->unit, error);
}

static void trial_done(Window *window, void *user, const GError *error)
{
    Trial *trial = user;
    GtkToggleButton *rest = window_get(window, "rest");
    window->eye.asking = false;
    window_say(window, "lot_problem", error ? error->message : NULL);
    gtk_tree_selection_unselect_all(gtk_tree_view_get_selection(window_get(window, "units")));
    unit_view_show(window, error ? NULL : &trial->unit, "No verdict");
    if (!error) {
        g_array_append_val(window->units, trial->unit);
        list_unit(window, &trial->unit);
        g_autoptr(GtkTreePath) top = gtk_tree_path_new_first();
        gtk_tree_view_scroll_to_cell(window_get(window, "units"), top, NULL, TRUE, 0, 0);
        gtk_entry_set_text(fault_entry(window), "");
    }
    /* The same module is tested again, with the same blemishes. */
    const bool settled = !error && trial->unit.verdict != VERDICT_RETEST;
    gtk_entry_set_text(window_get(window, "seen"), settled ? "" : trial->words);
    if (!settled || window->lot.status != LOT_OPEN || window->closing)
        gtk_toggle_button_set_active(rest, FALSE);
    g_strfreev(trial->faults);
    g_free(trial->words);
    g_free(trial);
    show_standing(window);
    if (gtk_toggle_button_get_active(rest))
        test_next(window);
}

static void test_next(Window *window)
{
    if (window->busy || window->lot.status != LOT_OPEN)
        return;
    g_autoptr(GError) error = NULL;
    Findings seen = {0};
    if (!sighting_parse(&window->inspection.rig.part,
                        gtk_entry_get_text(window_get(window, "seen")), &seen, &error)) {
        window_say(window, "lot_problem", error->message);
        gtk_toggle_button_set_active(window_get(window, "rest"), FALSE);
        return;
    }
    g_autofree char *faults = g_strdup(gtk_entry_get_text(fault_entry(window)));
    Trial *trial = g_new0(Trial, 1);
    trial->seen = seen;
    trial->words = g_strdup(gtk_entry_get_text(window_get(window, "seen")));
    trial->faults = *g_strstrip(faults) ? g_regex_split_simple(" *, *", faults, 0, 0) : NULL;
    /* The last unit's verdict must not be read as this one's. */
    if (!gtk_toggle_button_get_active(window_get(window, "rest")))
        unit_view_show(window, NULL, "Testing\u2026");
    eye_view_reset(window, gtk_toggle_button_get_active(window_get(window, "rest")));
    window_run(window, run_trial, trial_done, trial);
    show_standing(window);
}

static void on_test(Window *window)
{
    if (window->eye.asking)
        eye_view_answer(window);
    else
        test_next(window);
}

static void on_rest(Window *window, GtkToggleButton *rest)
{
    if (gtk_toggle_button_get_active(rest))
        test_next(window);
}

static void on_save(Window *window)
{
    g_autofree char *name = g_strdup_printf("%s.html", window->lot.code);
    GtkWidget *dialog = gtk_file_chooser_dialog_new(
        "Save the report", window_get(window, "window"), GTK_FILE_CHOOSER_ACTION_SAVE, "_Cancel",
        GTK_RESPONSE_CANCEL, "_Save", GTK_RESPONSE_ACCEPT, NULL);
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    gtk_file_chooser_set_do_overwrite_confirmation(chooser, TRUE);
    gtk_file_chooser_set_current_name(chooser, g_strdelimit(name, "/\\", '_'));
    g_autofree char *path = gtk_dialog_run(GTK_DIALOG(dialog)) == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_filename(chooser)
                                : NULL;
    gtk_widget_destroy(dialog);
    g_autoptr(GError) error = NULL;
    g_auto(Report) report = {0};
    if (path && report_load(window->inspection.store, window->lot.code, window->lot.submission,
                            true, &report, &error))
        report_write(&report, name_index(report_formats, report_format_for(path)), path, &error);
    window_say(window, "lot_problem", error ? error->message : NULL);
}

static void on_back(Window *window)
{
    inspection_end(&window->inspection);
    start_view_show(window);
}

void lot_view_show(Window *window)
{
    const Lot *lot = &window->lot;
    g_autofree char *title = g_strdup_printf("Lot %s: %u of %s from %s", lot->code, lot->quantity,
                                             lot->part, lot->supplier);
    g_autofree char *plan = words_plan(lot),
                    *choices = sighting_choices(&window->inspection.rig.part);
    GtkTreeSelection *selection = gtk_tree_view_get_selection(window_get(window, "units"));
    window_say(window, "title", title);
    window_say(window, "plan", plan);
    window_say(window, "lot_problem", NULL);
    gtk_entry_set_text(window_get(window, "seen"), "");
    gtk_widget_set_tooltip_text(window_get(window, "seen"), choices);
    gtk_widget_set_visible(window_get(window, "fault"), lot->simulated);
    gtk_widget_set_visible(window_get(window, "fault_label"), lot->simulated);
    gtk_widget_set_visible(window_get(window, "rest"), lot->simulated);
    gtk_tree_selection_unselect_all(selection);
    gtk_list_store_clear(window_table(window, "units"));
    for (guint i = 0; i < window->units->len; i++)
        list_unit(window, &g_array_index(window->units, Unit, i));
    unit_view_show(window, NULL, lot->status == LOT_OPEN ? "Ready" : "Finished");
    gtk_stack_set_visible_child_name(window_get(window, "views"), "lot_view");
    gtk_widget_grab_default(window_get(window, "test"));
    show_standing(window);
}

void lot_view_connect(Window *window)
{
    static const char *const titles[] = {"Sample", "Verdict", "Findings", NULL};
    window_make_table(window, "units", titles);
    gtk_entry_set_placeholder_text(fault_entry(window), "to simulate");
    gtk_label_set_mnemonic_widget(window_get(window, "fault_label"),
                                  GTK_WIDGET(fault_entry(window)));
    gtk_entry_set_activates_default(fault_entry(window), TRUE);
    g_signal_connect_swapped(gtk_tree_view_get_selection(window_get(window, "units")), "changed",
                             G_CALLBACK(on_unit_chosen), window);
    g_signal_connect_swapped(window_get(window, "test"), "clicked", G_CALLBACK(on_test), window);
    g_signal_connect_swapped(window_get(window, "rest"), "toggled", G_CALLBACK(on_rest), window);
    g_signal_connect_swapped(window_get(window, "save"), "clicked", G_CALLBACK(on_save), window);
    g_signal_connect_swapped(window_get(window, "back"), "clicked", G_CALLBACK(on_back), window);
}
