/* QA's standing waivers, as every report gives them. */
#ifndef REPORTS_RECORDS_WAIVERS_H
#define REPORTS_RECORDS_WAIVERS_H

#include "db/store/audit.h"
#include "reports/text/sheet.h"

/* Returns a new sheet with the keys check, name, time, reason and in_force, or NULL on error. It
 * has the waivers that are in force, and those that have ended among a lot's `entries` for that
 * submission. `entries` may be NULL. */
Sheet *waivers_as_sheet(Store *store, const GArray *entries, uint32_t submission, GError **error);
/* Returns one row of that sheet as a sentence, in a new string. */
char *waivers_describe(const Sheet *waivers, guint row);
/* Returns the names of the waived checks, with ", " between them, in a new string. */
char *waivers_name_checks(const Sheet *waivers);

#endif
