/* The driver of the virtual bench's chamber. */
#ifndef STATION_SIM_CHAMBER_BENCH_H
#define STATION_SIM_CHAMBER_BENCH_H

#include "station/devices/chamber/driver.h"

/* Returns the chamber of `bench`, which must outlive it. If the settings name a manual chamber, it
 * has no read(), and its set() stands for the operator's hand on the dial. */
Chamber chamber_driver_bench(const ChamberSettings *settings, RackBench *bench);

#endif
