#include "station/ui/qa/report_dialog.h"

#include "reports/formats/formats.h"
#include "station/ui/app.h"
#include "station/ui/jobs.h"
#include "station/ui/notice.h"
#include "station/ui/widgets.h"

/* Without a limit, GTK makes the dialog taller than a small screen. */
#define MAX_DIALOG_WIDTH 900
#define MAX_DIALOG_HEIGHT 560

typedef struct {
    int64_t run_id; /* It is 0 for the report of a lot. */
    Filter lot_filter;
    DocumentKind kind;
    char *path;
} ReportJob;

static const struct {
    const char *id, *title;
    DocumentKind kind;
} lot_documents[] = {{"lot", N_("Lot report"), DOCUMENT_LOT},
                     {"label", N_("Lot label"), DOCUMENT_LABEL},
                     {"claim", N_("Supplier claim"), DOCUMENT_CLAIM}};

static ReportJob requested; /* The dialog is modal, so there is only one. */

static GBytes *render_report(const ReportJob *job, GError **error)
{
    if (job->run_id)
        return report_render_run(app.job_store, job->run_id, report_format_for_path(job->path),
                                 error);
    return report_render(app.job_store, job->kind, &job->lot_filter,
                         report_format_for_path(job->path), error);
}

static bool save_report(void *user, GError **error)
{
    const ReportJob *job = user;
    g_autoptr(GBytes) bytes = render_report(job, error);
    return bytes && output_save(bytes, job->path, error);
}

static void on_saved(void *user, const GError *error)
{
    const ReportJob *job = user;
    g_autofree char *path = job->path;
    if (error) {
        notice_error(error->message);
        return;
    }
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *text = g_strdup_printf(_("The report is saved as %s"), name);
    notice_show(text);
}

static DocumentKind chosen_document(GtkFileChooser *chooser)
{
    const char *id = gtk_file_chooser_get_choice(chooser, "kind");
    for (size_t i = 0; i < G_N_ELEMENTS(lot_documents); i++) {
        if (g_strcmp0(lot_documents[i].id, id) == 0)
            return lot_documents[i].kind;
    }
    return DOCUMENT_LOT;
}

static void on_response(GtkFileChooser *chooser, int response)
{
    ReportJob job = requested;
    if (response == GTK_RESPONSE_ACCEPT)
        job.path = gtk_file_chooser_get_filename(chooser);
    if (job.run_id == 0)
        job.kind = chosen_document(chooser);
    gtk_widget_destroy(GTK_WIDGET(chooser));
    if (job.path)
        job_start(QUEUE_DATABASE, save_report, on_saved, g_memdup2(&job, sizeof job));
}

static GtkWidget *dialog_new(const char *file_name)
{
    GtkWidget *dialog =
        gtk_file_chooser_dialog_new(_("Save the report (the file extension sets the format)"),
                                    widget("window"), GTK_FILE_CHOOSER_ACTION_SAVE, _("_Cancel"),
                                    GTK_RESPONSE_CANCEL, _("_Save"), GTK_RESPONSE_ACCEPT, NULL);
    GdkGeometry size = {.max_width = (int)(MAX_DIALOG_WIDTH * app.zoom),
                        .max_height = (int)(MAX_DIALOG_HEIGHT * app.zoom)};
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    gtk_file_chooser_set_do_overwrite_confirmation(GTK_FILE_CHOOSER(dialog), TRUE);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), file_name);
    gtk_window_set_modal(GTK_WINDOW(dialog), TRUE);
    gtk_window_set_geometry_hints(GTK_WINDOW(dialog), NULL, &size, GDK_HINT_MAX_SIZE);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), NULL);
    return dialog;
}

static void add_document_choice(GtkFileChooser *chooser, const Lot *lot)
{
    const char *ids[G_N_ELEMENTS(lot_documents) + 1] = {0};
    const char *titles[G_N_ELEMENTS(lot_documents) + 1] = {0};
    size_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(lot_documents); i++) {
        if (lot_documents[i].kind == DOCUMENT_CLAIM && !report_gives_claim(lot))
            continue;
        ids[count] = lot_documents[i].id;
        titles[count++] = _(lot_documents[i].title);
    }
    gtk_file_chooser_add_choice(chooser, "kind", _("Report"), ids, titles);
    gtk_file_chooser_set_choice(chooser, "kind", ids[0]);
}

void report_dialog_show_for_lot(const Lot *lot)
{
    g_autofree char *stem = report_file_stem(lot->code, lot->submission);
    g_autofree char *file_name =
        g_strdup_printf("%s-delivery-%lld.pdf", stem, (long long)lot->delivery);
    requested =
        (ReportJob){.lot_filter = {.delivery = lot->delivery, .submission = lot->submission}};
    GtkWidget *dialog = dialog_new(file_name);
    add_document_choice(GTK_FILE_CHOOSER(dialog), lot);
    gtk_widget_show(dialog);
}

void report_dialog_show_for_run(int64_t run_id)
{
    g_autofree char *file_name = g_strdup_printf("run-%lld.pdf", (long long)run_id);
    requested = (ReportJob){.run_id = run_id};
    gtk_widget_show(dialog_new(file_name));
}
