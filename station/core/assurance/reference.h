/* Calibrates a fixture's ranges, one at a time, against a resistor or a meter. */
#ifndef STATION_CORE_ASSURANCE_REFERENCE_H
#define STATION_CORE_ASSURANCE_REFERENCE_H

#include "station/core/rig.h"

#define REFERENCE_STEPS (1 + WIRE_RAILS * RANGES)

typedef struct {
    const char *name;
    WireRail rail;
    Range range;
    bool of_voltage; /* it comes first, since the currents of VCC rest on it */
    double ohms;     /* about */
} ReferenceStep;

extern const ReferenceStep reference_steps[REFERENCE_STEPS];

/* Feeds the step's load. The fixture stops again after 3 s without reference_keep_alive(). */
bool reference_begin(Rig *rig, const ReferenceStep *step, GError **error);
bool reference_keep_alive(Rig *rig, GError **error);
/* `told` is a meter's reading, such as "150.2 uA" or "8.998 V", or the load's "20.01 kohm". Sets
 * the step's gain in `calibration`, and gives what the fixture read and the truth. A CONFIG_ERROR
 * leaves the load fed, for another answer. */
bool reference_finish(Rig *rig, const ReferenceStep *step, const char *told,
                      Calibration *calibration, double *read, double *truth, GError **error);
/* Whether the last step's load has been taken out. Left in, it would fail every module. */
bool reference_is_gone(Rig *rig, bool *gone, GError **error);

#endif
