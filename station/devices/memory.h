/* A text kept in the fixture's EEPROM. There are two copies, each under a CRC, and the older is the
 * one that is written over, so that a write which is cut short loses nothing. */
#ifndef STATION_DEVICES_MEMORY_H
#define STATION_DEVICES_MEMORY_H

#include "station/devices/fixture.h"

/* Leaves *text NULL where there is none, or the firmware is too old to keep one. *damaged says that
 * a copy failed its CRC. */
bool memory_read(Fixture *fixture, char **text, bool *damaged, GError **error);
/* Reads it back. */
bool memory_write(Fixture *fixture, const char *text, GError **error);

#endif
