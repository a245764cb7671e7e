/* The five buses to the module, bit by bit, within the timing of both controllers. */
#ifndef FIXTURE_FW_CORE_DISPLAY_BUS_H
#define FIXTURE_FW_CORE_DISPLAY_BUS_H

#include "fixture-fw/protocol/messages.h"

/* Drives the idle levels with RES# high. Only while the logic supply is on. */
void bus_open(WireBus bus, uint8_t i2c_address);
/* Floats every line, as they must be before the logic supply goes off. */
void bus_release(void);
void bus_reset_pulse(uint16_t low_us);

/* Sends commands, or data when `is_data`. Only I2C can fail: OUTCOME_NO_ACK, or OUTCOME_BUS_STUCK
 * when SDA stays low through nine clocks. */
Outcome bus_write(bool is_data, const uint8_t *bytes, uint8_t count);

bool bus_can_read(void);
/* Reads RAM, after the dummy read that both controllers need. */
void bus_read(uint8_t *bytes, uint8_t count);

#endif
