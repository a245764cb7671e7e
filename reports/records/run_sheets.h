/* Burn-in runs as sheets. No function here fails. The caller frees each sheet with sheet_free(). */
#ifndef REPORTS_RECORDS_RUN_SHEETS_H
#define REPORTS_RECORDS_RUN_SHEETS_H

#include "reports/records/run_report.h"
#include "reports/text/sheet.h"

/* Returns a new sheet with a row for each BurninRun in `runs`. */
Sheet *sheet_of_runs(const GArray *runs);

/* Returns a new sheet with a row for each stage of the profile. */
Sheet *sheet_of_stages(const Profile *profile);

/* Returns a new sheet with a row for each unit of the run, which has its result and its last
 * reading. */
Sheet *sheet_of_run_units(const RunReport *report);

/* Returns a new sheet with a row for each RunReading that was taken under stress. */
Sheet *sheet_of_run_readings(const GArray *readings);

/* Returns a new sheet with a row for each RunEvent. Unless `all` is true, it leaves out the
 * chamber's set points and the part file's checksum. */
Sheet *sheet_of_run_events(const GArray *events, bool all);

#endif
