/* The drivers of real chambers. Each has a file of its own, and a row
 * in station/devices/drivers.c. */
#ifndef STATION_DEVICES_CHAMBER_DRIVER_H
#define STATION_DEVICES_CHAMBER_DRIVER_H

#include "station/devices/chamber/chamber.h"

/* A driver does the work of chamber_new(). It copies what it needs of `settings`. Only the bench's
 * driver uses `bench`. */
typedef Chamber (*ChamberDriver)(const ChamberSettings *settings, RackBench *bench);

/* Returns a chamber that a person reads and sets. It has no operations. */
Chamber chamber_driver_manual(const ChamberSettings *settings, RackBench *bench);

/* Returns a chamber with a Watlow controller, whose registers are in the row of its make. */
Chamber chamber_driver_watlow(const ChamberSettings *settings, RackBench *bench);

#endif
