/* Sensirion's SHT31, the sensor of temperature and humidity. */
#ifndef FIXTURE_FW_CORE_CHIPS_SHT31_H
#define FIXTURE_FW_CORE_CHIPS_SHT31_H

#include <stdbool.h>
#include <stdint.h>

/* Takes one measurement, which lasts PROTOCOL_ROOM_MS. The results are in hundredths of a degree
 * Celsius and of a per cent. Returns false if the sensor does not answer, or if a CRC is wrong. */
bool sht31_measure(int16_t *celsius, uint16_t *humidity);

#endif
