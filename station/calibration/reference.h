/* Calibrates a fixture's ranges, one at a time, against a known resistor or a reference meter. */
#ifndef STATION_CALIBRATION_REFERENCE_H
#define STATION_CALIBRATION_REFERENCE_H

#include "station/unit/test_load.h"

#define REFERENCE_STEPS (1 + WIRE_RAILS * RANGES)

/* One step of a calibration. */
typedef struct {
    const char *name;
    WireRail rail;
    Range range;
    bool of_voltage; /* The step calibrates the voltage of VCC, and not a current. */
    double ohms;     /* The load should have about this resistance. */
} ReferenceStep;

/* The steps in their order. The voltage comes first, because the currents of VCC depend on it. */
extern const ReferenceStep reference_steps[REFERENCE_STEPS];

/* Ends one step. `told` is a meter's reading, such as "150.2 uA" or "8.998 V", or the load's
 * resistance, such as "20.01 kohm". It sets the step's gain in `calibration`, sets `read` to what
 * the fixture read and `truth` to the true value, and powers down. Returns false with `error` set
 * on failure. After an INPUT_ERROR the load is still fed, so that the operator can answer again. */
bool reference_finish(Rig *rig, const ReferenceStep *step, const char *told,
                      Calibration *calibration, double *read, double *truth, GError **error);

#endif
