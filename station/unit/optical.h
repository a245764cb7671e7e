/* Luminance and colour, from the light sensor. */
#ifndef STATION_UNIT_OPTICAL_H
#define STATION_UNIT_OPTICAL_H

#include "station/unit/steps.h"

typedef struct {
    bool calibrated;
    double per_count[3];
    double room[3]; /* the counts with the module unlit */
} Optical;

/* While the module is unlit. */
Optical optical_start(Steps *steps);
/* While every pixel is lit. Does nothing without a calibration. */
void optical_measure(Steps *steps, const Optical *optical);

/* Lights a module whose luminance and colour are known, and gives the calibration that reads so. */
bool optical_calibrate(Rig *rig, double luminance, double x, double y, double per_count[3],
                       GError **error);

/* The settings under which the part's luminance is given. */
Setup optical_setup(const Part *part, SupplyMode mode, WireBus bus);

#endif
