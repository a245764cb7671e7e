/* QA's waivers of checks, in the form that every report gives them. */
#ifndef REPORTS_RECORDS_WAIVERS_H
#define REPORTS_RECORDS_WAIVERS_H

#include "db/store/audit.h"
#include "reports/text/sheet.h"

/* Returns a sheet with the keys check, name, time, reason and in_force. It has the waivers that are
 * in force. It also has the ended ones under which that submission was judged, which it finds in
 * the lot's audit `entries`; those may be NULL. The caller frees the sheet. Returns NULL with
 * `error` set if the database fails. */
Sheet *waivers_as_sheet(Store *store, const GArray *entries, uint32_t submission, GError **error);

/* Returns one row of that sheet as an English sentence. The caller frees it. */
char *waivers_describe(const Sheet *waivers, guint row);

/* Returns the names of the checks in that sheet, with ", " between them. The caller frees the
 * text. */
char *waivers_name_checks(const Sheet *waivers);

#endif
