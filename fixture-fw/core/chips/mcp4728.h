/* Microchip's MCP4728, the four-channel DAC that sets the regulators. */
#ifndef FIXTURE_FW_CORE_CHIPS_MCP4728_H
#define FIXTURE_FW_CORE_CHIPS_MCP4728_H

#include <stdbool.h>
#include <stdint.h>

#define MCP4728_MAX_CODE 4095U

/* Sets the output of a channel from 0 to 3. One count of `code` is 1 mV, up to MCP4728_MAX_CODE.
 * The chip's EEPROM is not written. Returns false if the chip does not acknowledge. */
bool mcp4728_write(uint8_t channel, uint16_t code);

#endif
