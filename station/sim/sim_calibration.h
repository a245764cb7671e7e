/* The simulated operator of a calibration, who has exact resistors and a meter. `faults` are the
 * bench's faults for the fixture; the list ends in NULL, or is NULL. */
#ifndef STATION_SIM_SIM_CALIBRATION_H
#define STATION_SIM_SIM_CALIBRATION_H

#include "station/unit/rig.h"

/* Empties the socket, and puts a resistor between a rail and ground. Returns false with `error` set
 * on failure. */
bool sim_connect_load(Rig *rig, WireRail rail, double ohms, const char *const *faults,
                      GError **error);

/* Empties the socket, and takes any resistor away. Returns false with `error` set on failure. */
bool sim_remove_load(Rig *rig, const char *const *faults, GError **error);

/* Returns what the operator types about the load that is connected: the meter's reading if
 * `of_voltage` is true, and otherwise its resistance. The caller frees the text. Returns NULL with
 * `error` set on failure. */
char *sim_describe_load(Rig *rig, bool of_voltage, double ohms, GError **error);

#endif
