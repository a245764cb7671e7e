/* Writes a report in any format. Users' text is never markup or a formula in any of them. */
#ifndef REPORTS_FORMATS_FORMATS_H
#define REPORTS_FORMATS_FORMATS_H

#include "db/sqlite/output.h"
#include "reports/documents/document.h"

typedef enum {
    FORMAT_HTML,
    FORMAT_PDF,
    FORMAT_XLSX,
    FORMAT_CSV,
    FORMAT_JSON
} Format;

extern const char *const report_format_names[];
/* By a file name's ending; HTML for an unknown one. */
Format report_format_for_path(const char *path);

/* A lot's kinds take the filter's lot and submission, and the summary the rest of it. It is in
 * English, whatever language the window speaks. */
GBytes *report_render(Store *store, DocumentKind kind, const Filter *filter, Format format,
                      GError **error);
GBytes *report_render_run(Store *store, int64_t id, Format format, GError **error);

/* For formats.c. */
GBytes *html_of_document(const Document *document);
GBytes *pdf_of_document(const Document *document);
GBytes *xlsx_of_document(const Document *document, GError **error);

/* drawings.c, for HTML and PDF; sizes are in points. */
#define CHARTS_WIDTH 510
#define CHARTS_HEIGHT 128
#define LABEL_WIDTH 283.46 /* 100 by 60 mm */
#define LABEL_HEIGHT 170.08
void draw_charts(cairo_t *cairo, const Block *block);
void draw_label(cairo_t *cairo, const Block *block);
/* A cairo_write_func_t that appends to a GString. */
cairo_status_t drawing_append(void *string, const unsigned char *bytes, unsigned int count);

#endif
