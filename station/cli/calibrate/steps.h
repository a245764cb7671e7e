/* Takes a calibration's steps, with the operator at the terminal or on the virtual bench. */
#ifndef STATION_CLI_CALIBRATE_STEPS_H
#define STATION_CLI_CALIBRATE_STEPS_H

#include "station/calibration/reference.h"

/* What one step found, in amperes or volts. */
typedef struct {
    double read;     /* what the fixture read, before any gain */
    double truth;    /* what the reference gives */
    double as_found; /* what the fixture read with its old gain */
} StepResult;

/* Returns the gain of `calibration` that the step sets. */
double calibrate_gain(const Calibration *calibration, const ReferenceStep *step);

/* Takes every one of reference_steps, and then checks the empty socket for leakage. It sets the
 * gains of `calibration`, and writes nothing to the fixture. `faults` are for the bench, and may be
 * NULL. Returns false with `error` set if the operator quits or the equipment fails. */
bool calibrate_take_steps(Rig *rig, const char *const *faults, Calibration *calibration,
                          StepResult results[REFERENCE_STEPS], GError **error);

#endif
