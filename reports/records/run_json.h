/* Burn-in runs as JSON. No function here fails. The caller releases each result with
 * json_decref(). */
#ifndef REPORTS_RECORDS_RUN_JSON_H
#define REPORTS_RECORDS_RUN_JSON_H

#include "reports/records/run_report.h"

#include <jansson.h>

/* Returns a new object with the run's order and present state, without its units. */
json_t *json_of_run(const BurninRun *run);

/* Returns a new object for the whole run report, as docs/report.schema.json describes it. */
json_t *json_of_run_report(const RunReport *report);

/* Returns a new object that reports the alarm `event`, with the keys of json_of_run(). */
json_t *json_of_alarm(const BurninRun *run, const RunEvent *event);

#endif
