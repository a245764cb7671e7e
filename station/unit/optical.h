/* Measures luminance and colour with the light sensor. */
#ifndef STATION_UNIT_OPTICAL_H
#define STATION_UNIT_OPTICAL_H

#include "station/unit/steps.h"

/* The sensor counts in steps of this size. */
#define OPTICAL_STEP 16
/* A luminance needs only this many of the sensor's channels. */
#define OPTICAL_UP_TO_Y (LIGHT_Y + 1)

/* The state of the light sensor during one test. Each array has the sensor's X, Y and Z. */
typedef struct {
    bool calibrated;     /* The sensor has a calibration for this part. */
    double per_count[3]; /* It turns counts into tristimulus values. */
    double room[3];      /* These are the counts with the module unlit. */
} Optical;

/* Looks up the sensor's calibration. Without one, the next five functions take no step and record
 * nothing. In all of them, trouble with the equipment goes into the steps' failure. */
Optical optical_start(Steps *steps);

/* Starts to read the room's light. The module may be powered up meanwhile, but it must stay unlit
 * until optical_collect_room(). */
void optical_start_room(Steps *steps, const Optical *optical);

/* Waits for the reading of optical_start_room(), and keeps it. */
void optical_collect_room(Steps *steps, Optical *optical);

/* Returns how many of the sensor's channels the present mode's measurements need. */
uint8_t optical_channels(const Steps *steps, const Optical *optical);

/* Records the luminance, and the colour if there is enough light for it. `counts` must have those
 * channels, read with every pixel lit. */
void optical_record(Steps *steps, const Optical *optical, const double counts[3]);

/* Reads the sensor, and calls optical_record(). */
void optical_measure(Steps *steps, const Optical *optical);

/* Lights a module whose luminance and CIE colour are known, and fills `per_count` so that the
 * sensor reads those values. Returns false with `error` set if the equipment fails, or if too
 * little light reaches the sensor. */
bool optical_calibrate(Rig *rig, double luminance, double x, double y, double per_count[3],
                       GError **error);

/* Returns the fixture's settings under which the datasheet gives the part's luminance. */
Setup optical_setup(const Part *part, SupplyMode mode, WireBus bus);

#endif
