/* The blocks that a lot's report and its claim share: the lot's standing, facts and runs. */
#ifndef REPORTS_DOCUMENTS_HEADING_H
#define REPORTS_DOCUMENTS_HEADING_H

#include "reports/documents/document.h"
#include "reports/records/lot_report.h"

/* Adds the lot's banner, holds, waivers, facts and counts. Returns the sheet of facts, which
 * belongs to the document, so that the caller can add more. */
Sheet *document_add_lot_heading(Document *document, const Report *report);

/* Adds a table of the delivery's burn-in runs, if it has any. */
void document_add_runs(Document *document, const Report *report);

/* Makes `rows` the document's CSV, and adds columns for the delivery, its standing, its holds and
 * the waivers. The sheet must live as long as the document. */
void document_set_lot_rows(Document *document, const Report *report, const Sheet *rows);

#endif
