/* The one table that a document gives as CSV. A fact about the whole report becomes a column that
 * has the same value in every row. */
#ifndef REPORTS_DOCUMENTS_ROWS_H
#define REPORTS_DOCUMENTS_ROWS_H

#include "reports/documents/document.h"

/* Adds a column to the CSV, with `value` in every row. The value's text is copied. The column's key
 * must outlive the document. */
void document_add_column(Document *document, Column column, Cell value);

/* Adds a column to the CSV, with a copy of `text` in every row. */
void document_add_text_column(Document *document, const char *key, const char *text);

/* Adds the column "waivers" to the CSV. It names the checks in a sheet from waivers_as_sheet(). */
void document_add_waivers_column(Document *document, const Sheet *waivers);

/* Returns the document's rows and the added columns as CSV. The added ones come just before
 * the rows' place for `simulated`. The caller frees the text. */
char *document_as_csv(const Document *document);

#endif
