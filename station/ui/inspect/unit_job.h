/* Tests one unit of the session's lot in a job, and shows its progress and its verdict. */
#ifndef STATION_UI_INSPECT_UNIT_JOB_H
#define STATION_UI_INSPECT_UNIT_JOB_H

#include <stdbool.h>

/* Handles Enter, the space bar or the foot switch on the lot page. It answers an open question
 * about a picture with yes. Otherwise it tests the next sample, or first asks what is in the
 * socket. */
void unit_job_on_start_key(void);

/* Returns whether a module may be tested now. If the operator can remove the cause, the banner says
 * why not. */
bool unit_job_check_can_start(void);

/* Tests and stores the next sample. `declared_dead` says that the operator has declared this module
 * dead. Call unit_job_check_can_start() first. Any failure is shown on the banner. */
void unit_job_start(bool declared_dead);

/* Closes the lot without more tests if its rejection is certain, and shows the result on the
 * banner. No test may be running. */
void unit_job_stop_lot(void);

#endif
