/* The least time that a whole electrical test could take: the datasheet's waits, the bytes at the
 * bus's fastest legal rate, and one conversion for each reading. */
#ifndef STATION_CORE_FLOOR_H
#define STATION_CORE_FLOOR_H

#include "config/part.h"

double floor_ms(const Part *part, WireBus bus);

#endif
