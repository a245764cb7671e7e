/* The report of a burn-in, reliability or lifetime run. */
#ifndef REPORTS_DOCUMENTS_RUN_H
#define REPORTS_DOCUMENTS_RUN_H

#include "reports/documents/document.h"
#include "reports/records/run_report.h"

/* Makes the report of a run that was loaded in full. Its CSV lists `every_reading`, an array of
 * RunReading. If that is NULL, or the run has no reading under stress, the CSV lists the units.
 * `waivers` comes from waivers_as_sheet(). The caller frees the document, which borrows pictures
 * from `report`. */
Document *document_of_run(const RunReport *report, const GArray *every_reading,
                          const Sheet *waivers);

#endif
