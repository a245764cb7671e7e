/* Asks where a report is to go, and writes it. */
#include "reports/formats/formats.h"
#include "station/ui/qa/qa_views.h"

typedef struct {
    Lot lot;
    int64_t run_id;
    char *path;
    DocumentKind kind;
} Export;

static Export asked;

static bool export(void *user, GError **error)
{
    const Export *job = user;
    g_autoptr(GBytes) bytes =
        job->run_id
            ? report_render_run(station.desk, job->run_id, report_format_for_path(job->path), error)
            : report_render(
                  station.desk, job->kind,
                  &(Filter){.delivery = job->lot.delivery, .submission = job->lot.submission},
                  report_format_for_path(job->path), error);
    return bytes && output_save(bytes, job->path, error);
}

static void exported(void *user, const GError *error)
{
    const Export *job = user;
    g_autofree char *shown = g_filename_display_name(job->path);
    g_autofree char *text = g_strdup_printf(_("The report is in %s"), shown);
    if (error)
        window_refuse(error->message);
    else
        window_notice(text);
    g_free(job->path);
}

static void on_file_chosen(GtkWidget *dialog, int response)
{
    const Export job = {
        asked.lot, asked.run_id,
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_filename(GTK_FILE_CHOOSER(dialog))
                                        : NULL,
        asked.run_id ? DOCUMENT_LOT
                     : name_index(document_kinds,
                                  gtk_file_chooser_get_choice(GTK_FILE_CHOOSER(dialog), "kind"))};
    gtk_widget_destroy(dialog);
    if (job.path)
        job_run(LANE_DESK, export, exported, g_memdup2(&job, sizeof job));
}

void export_ask(const Lot *lot, int64_t run_id)
{
    asked = (Export){lot ? *lot : (Lot){0}, .run_id = run_id};
    g_autofree char *stem = lot ? report_file_stem(lot->code, lot->submission)
                                : g_strdup_printf("run-%d", (int)run_id),
                    *name = lot ? g_strdup_printf("%s-delivery-%" G_GINT64_FORMAT ".pdf", stem,
                                                  lot->delivery)
                                : g_strconcat(stem, ".pdf", NULL);
    const char *kinds[] = {"lot", "label", report_gives_claim(&asked.lot) ? "claim" : NULL, NULL};
    const char *titles[] = {_("Lot report"), _("Lot label"), _("Supplier claim"), NULL};
    GtkWidget *dialog =
        gtk_file_chooser_dialog_new(_("Save the report; its name's ending sets the format"),
                                    widget("window"), GTK_FILE_CHOOSER_ACTION_SAVE, _("_Cancel"),
                                    GTK_RESPONSE_CANCEL, _("_Save"), GTK_RESPONSE_ACCEPT, NULL);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    gtk_file_chooser_set_do_overwrite_confirmation(GTK_FILE_CHOOSER(dialog), TRUE);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);
    if (lot) {
        gtk_file_chooser_add_choice(GTK_FILE_CHOOSER(dialog), "kind", _("Report"), kinds, titles);
        gtk_file_chooser_set_choice(GTK_FILE_CHOOSER(dialog), "kind", kinds[0]);
    }
    gtk_window_set_modal(GTK_WINDOW(dialog), TRUE);
    g_signal_connect(dialog, "response", G_CALLBACK(on_file_chosen), NULL);
    /* Left alone, it is taller than a small screen. */
    GdkGeometry size = {.max_width = (int)(900 * station.zoom),
                        .max_height = (int)(560 * station.zoom)};
    gtk_window_set_geometry_hints(GTK_WINDOW(dialog), NULL, &size, GDK_HINT_MAX_SIZE);
    gtk_widget_show(dialog);
}
