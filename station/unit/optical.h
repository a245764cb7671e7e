/* Measures luminance and colour with the light sensor. */
#ifndef STATION_UNIT_OPTICAL_H
#define STATION_UNIT_OPTICAL_H

#include "station/unit/steps.h"

/* The state of the light sensor during one test. Each array has the sensor's X, Y and Z. */
typedef struct {
    bool calibrated;     /* The sensor has a calibration for this part. */
    double per_count[3]; /* It turns counts into tristimulus values. */
    double room[3];      /* These are the counts with the module unlit. */
} Optical;

/* Looks up the sensor's calibration and, if there is one, reads the room's light. The module must
 * be unlit. Trouble with the equipment goes into the steps' failure. */
Optical optical_start(Steps *steps);

/* Records the luminance, and the colour if there is enough light for it. Every pixel must be lit.
 * It does nothing without a calibration. Trouble with the equipment goes into the steps'
 * failure. */
void optical_measure(Steps *steps, const Optical *optical);

/* Lights a module whose luminance and CIE colour are known, and fills `per_count` so that the
 * sensor reads those values. Returns false with `error` set if the equipment fails, or if too
 * little light reaches the sensor. */
bool optical_calibrate(Rig *rig, double luminance, double x, double y, double per_count[3],
                       GError **error);

/* Returns the fixture's settings under which the datasheet gives the part's luminance. */
Setup optical_setup(const Part *part, SupplyMode mode, WireBus bus);

#endif
