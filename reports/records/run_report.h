/* Loads all that is on record about one burn-in run, and says how the run stands. */
#ifndef REPORTS_RECORDS_RUN_REPORT_H
#define REPORTS_RECORDS_RUN_REPORT_H

#include "config/src/profile.h"
#include "db/store/runs.h"

typedef struct {
    BurninRun run;
    Profile profile;
    GArray *units;    /* The elements are RunUnit. */
    GArray *events;   /* The elements are RunEvent. */
    GArray *tests;    /* The elements are RunTest. It is NULL in a brief report. */
    GArray *readings; /* The elements are RunReading, thinned out to as many as a chart needs. */
} RunReport;

/* Loads the run `id` from one state of the database. A `brief` report has no tests and only the
 * latest events. Returns false with `error` set on failure. The caller clears `report` in either
 * case. */
bool run_report_load(Store *store, int64_t id, bool brief, RunReport *report, GError **error);

/* Frees what the report holds, and zeroes it. A zeroed report may be cleared again. */
void run_report_clear(RunReport *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RunReport, run_report_clear)

/* Returns the hours of stress that the run still needs, or 0 once the stress has ended. */
double run_hours_left(const BurninRun *run);

/* Returns the run's state for people to read: its result if it is done, "paused", or else its
 * phase. A pass says so if a check was not made. The text is constant and not translated. */
const char *run_state(const BurninRun *run);

#endif
