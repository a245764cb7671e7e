/* The driver of the simulated rack. Where station.ini names no fixture, it has eight at
 * each site. */
#ifndef STATION_SIM_RACK_BENCH_DRIVER_H
#define STATION_SIM_RACK_BENCH_DRIVER_H

#include "station/devices/rack/driver.h"

extern const RackDriver rack_driver_bench;

#endif
