/* Burn-in runs as sheets and JSON. The sheets are new, and the JSON a new reference. */
#ifndef REPORTS_RECORDS_RUNS_H
#define REPORTS_RECORDS_RUNS_H

#include "config/src/profile.h"
#include "db/store/runs.h"
#include "reports/text/sheet.h"

typedef struct {
    BurninRun run;
    Profile profile;
    GArray *units, *events, *tests;
    GArray *readings; /* few enough to draw */
} RunReport;

/* With `brief`, it has no tests and only the last events. */
bool run_report_load(Store *store, int64_t id, bool brief, RunReport *report, GError **error);
void run_report_clear(RunReport *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RunReport, run_report_clear)

/* Of its stress. */
double run_hours_left(const BurninRun *run);
/* "paused", its result with any caveat, or else its phase; to be translated. */
const char *run_state(const BurninRun *run);

/* sheets.c */
Sheet *sheet_of_runs(const GArray *runs);
Sheet *sheet_of_stages(const Profile *profile);
/* Each with its last reading. */
Sheet *sheet_of_run_units(const RunReport *report);
/* Those taken under stress. */
Sheet *sheet_of_run_readings(const GArray *readings);
/* Without `all`, it leaves out the chamber's set points and the part file's checksum. */
Sheet *sheet_of_run_events(const GArray *events, bool all);

/* json.c */
json_t *json_of_run(const BurninRun *run);
json_t *json_of_run_report(const RunReport *report);
json_t *json_of_alarm(const BurninRun *run, const RunEvent *event);

#endif
