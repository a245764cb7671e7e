/* The fixture's EEPROM. It holds the serial number with a CRC, and an area that belongs to the
 * host. */
#ifndef FIXTURE_FW_CORE_EEPROM_H
#define FIXTURE_FW_CORE_EEPROM_H

#include "fixture-fw/protocol/messages.h"

/* Returns the serial number, or 0 if none has been set or its CRC is wrong. */
uint32_t eeprom_get_serial(void);

/* Writes the serial number, which takes up to 24 ms. It does not read it back. */
void eeprom_set_serial(uint32_t number);

/* Runs MSG_EEPROM_READ or MSG_EEPROM_WRITE, and appends the bytes that were read to `reply`.
 * Returns OUTCOME_OK, or OUTCOME_MALFORMED if the request is too long or reaches outside the host's
 * area. */
Outcome eeprom_run(const Frame *request, Frame *reply);

#endif
