/* The dialog that asks where to save a report. The ending of the file's name chooses the format.
 * The report is written in a job, and a notice then gives its path or the error. */
#ifndef STATION_UI_QA_REPORT_DIALOG_H
#define STATION_UI_QA_REPORT_DIALOG_H

#include "db/model/lot.h"

/* Shows the dialog for a copy of that lot. The user chooses its report, its label or, if the lot
 * has one, its supplier claim. */
void report_dialog_show_for_lot(const Lot *lot);

/* Shows the dialog for the report of a burn-in run. */
void report_dialog_show_for_run(int64_t run_id);

#endif
