/* TRANSITIONAL: include the three headers below instead. */
#ifndef REPORTS_RECORDS_RUNS_H
#define REPORTS_RECORDS_RUNS_H

#include "reports/records/run_json.h"
#include "reports/records/run_report.h"
#include "reports/records/run_sheets.h"

#endif
