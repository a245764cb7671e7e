/* The fixture's serial number, kept in its EEPROM under a CRC. */
#ifndef FIXTURE_FW_CORE_SERIAL_H
#define FIXTURE_FW_CORE_SERIAL_H

#include <stdint.h>

/* 0 until one is set. */
uint32_t serial_get(void);
void serial_set(uint32_t number);

#endif
