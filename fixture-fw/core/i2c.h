/* An I2C master at 400 kHz or less, on bits 0 and 1 of a port. A transfer fails with
 * OUTCOME_NO_ACK, or with OUTCOME_BUS_STUCK when SDA stays low through nine clocks. */
#ifndef FIXTURE_FW_CORE_I2C_H
#define FIXTURE_FW_CORE_I2C_H

#include "fixture-fw/core/board.h"
#include "fixture-fw/protocol/messages.h"

void i2c_idle(Port port);
/* Sends `first` (a register or control byte) and then `bytes`. */
Outcome i2c_send(Port port, uint8_t address, uint8_t first, const uint8_t *bytes, uint8_t count);
Outcome i2c_receive(Port port, uint8_t address, uint8_t *bytes, uint8_t count);
/* Points at the register, and then reads. */
bool i2c_read_register(Port port, uint8_t address, uint8_t reg, uint8_t *bytes, uint8_t count);

#endif
