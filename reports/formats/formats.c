#include "reports/formats/formats.h"

#include "config/src/language.h"
#include "reports/records/json.h"

#include <string.h>

const char *const report_format_names[] = {"html", "pdf", "xlsx", "csv", "json", NULL};

Format report_format_for_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    const int format = dot ? name_index(report_format_names, dot + 1) : -1;
    return format < 0 ? FORMAT_HTML : format;
}

static GBytes *render(const Document *document, Format format, GError **error)
{
    if (format == FORMAT_HTML)
        return html_of_document(document);
    if (format == FORMAT_PDF)
        return pdf_of_document(document);
    if (format == FORMAT_XLSX)
        return xlsx_of_document(document, error);
    char *text =
        format == FORMAT_CSV ? document_as_csv(document) : json_as_text(document->json, true);
    return g_bytes_new_take(text, strlen(text));
}

GBytes *report_render(Store *store, DocumentKind kind, const Filter *filter, Format format,
                      GError **error)
{
    static Document *(*const makers[])(Store *, const Report *, GError **) = {
        document_of_lot, document_of_claim, document_of_label};
    g_auto(Report) report = {0};
    g_autoptr(Document) document = NULL;
    language_suspend(true);
    store_begin(store, false);
    if (kind == DOCUMENT_SUMMARY)
        document = document_of_period(store, filter, error);
    else if (report_load(store, filter, format <= FORMAT_XLSX && kind != DOCUMENT_LABEL, &report,
                         error))
        document = makers[kind](store, &report, error);
    GBytes *bytes = store_end(store, document != NULL, error) && document
                        ? render(document, format, error)
                        : NULL;
    language_suspend(false);
    return bytes;
}

GBytes *report_render_run(Store *store, int64_t id, Format format, GError **error)
{
    g_auto(RunReport) report = {0};
    if (!run_report_load(store, id, false, &report, error))
        return NULL;
    g_autoptr(GArray) readings =
        format == FORMAT_CSV ? run_list_readings(store, &report.run, 0, error) : NULL;
    if (format == FORMAT_CSV && !readings)
        return NULL;
    g_autoptr(Sheet) waivers = waivers_as_sheet(store, NULL, 0, error);
    if (!waivers)
        return NULL;
    language_suspend(true);
    g_autoptr(Document) document = document_of_run(&report, readings, waivers);
    GBytes *bytes = render(document, format, error);
    language_suspend(false);
    return bytes;
}
