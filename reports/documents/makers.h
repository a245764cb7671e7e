/* The functions that the rows of document_table name. Call each inside a read transaction. A lot's
 * document borrows from its Report, which must have been loaded in the same transaction and must
 * outlive the document. */
#ifndef REPORTS_DOCUMENTS_MAKERS_H
#define REPORTS_DOCUMENTS_MAKERS_H

#include "reports/documents/document.h"
#include "reports/records/lot_report.h"

/* Makes the inspection report of a lot. Returns a document that the caller frees, or NULL with
 * `error` set. */
Document *document_of_lot(Store *store, const Report *report, GError **error);

/* Makes the claim on a lot's supplier. Returns a document that the caller frees, or NULL with
 * `error` set. The error is an INPUT_ERROR if the lot is neither rejected nor on hold. */
Document *document_of_claim(Store *store, const Report *report, GError **error);

/* Makes a lot's label. Returns a document that the caller frees. Returns NULL with an INPUT_ERROR
 * if the label would read ACCEPTED but the delivery's latest submission does not. */
Document *document_of_label(Store *store, const Report *report, GError **error);

/* Makes the summary of the filter's period, by supplier and part. Returns a document that the
 * caller frees, or NULL with `error` set. */
Document *document_of_period(Store *store, const Filter *filter, GError **error);

#endif
