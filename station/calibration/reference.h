/* Calibrates a fixture's ranges, one at a time, against a resistor or a meter. */
#ifndef STATION_CALIBRATION_REFERENCE_H
#define STATION_CALIBRATION_REFERENCE_H

#include "station/unit/rig.h"

#define REFERENCE_STEPS (1 + WIRE_RAILS * RANGES)

typedef struct {
    const char *name;
    WireRail rail;
    Range range;
    bool of_voltage; /* it comes first, since the currents of VCC rest on it */
    double ohms;     /* about */
} ReferenceStep;

extern const ReferenceStep reference_steps[REFERENCE_STEPS];

/* Feeds a load on that rail. The fixture stops again after 3 s without reference_keep_alive(). */
bool reference_feed(Rig *rig, WireRail rail, GError **error);
/* The same at 1.5 V, which harms no module that is seated meanwhile. */
bool reference_feed_safely(Rig *rig, WireRail rail, GError **error);
bool reference_keep_alive(Rig *rig, GError **error);
/* `told` is a meter's reading, such as "150.2 uA" or "8.998 V", or the load's "20.01 kohm". Sets
 * the step's gain in `calibration`, and gives what the fixture read and the truth. A INPUT_ERROR
 * leaves the load fed, for another answer. */
bool reference_finish(Rig *rig, const ReferenceStep *step, const char *told,
                      Calibration *calibration, double *read, double *truth, GError **error);

#endif
