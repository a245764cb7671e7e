/* The room's temperature and humidity, from an SHT31. */
#ifndef FIXTURE_FW_CORE_ROOM_H
#define FIXTURE_FW_CORE_ROOM_H

#include <stdbool.h>
#include <stdint.h>

/* In hundredths of a degree Celsius and of a per cent. False without an answer with a sound CRC. */
bool room_read(int16_t *celsius, uint16_t *humidity);

#endif
