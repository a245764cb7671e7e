/* Checks the station with the golden module, when its barcode is scanned. */
#ifndef STATION_UI_INSPECT_GOLDEN_JOB_H
#define STATION_UI_INSPECT_GOLDEN_JOB_H

/* Switches to the Inspect view, tests the module in the socket as the golden module of the lot's
 * part, and shows the result on the banner. It does nothing more while a test runs, and it shows an
 * error unless a lot with samples left is open. */
void golden_job_start(void);

#endif
