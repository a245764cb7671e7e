/* The shortest time in which any tester could light a part. */
#ifndef STATION_UNIT_TIME_FLOOR_H
#define STATION_UNIT_TIME_FLOOR_H

#include "config/src/part.h"

/* Returns the time in ms that the datasheets force on a test of the part. For each supply mode, it
 * counts the waits from power-up to power-down, and the initialisation and one picture at the
 * fastest legal rate of `bus`. It does not depend on what the station measures, or on how. */
double time_floor_ms(const Part *part, WireBus bus);

#endif
