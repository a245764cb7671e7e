/* An I2C master in software, at 400 kHz or less. It runs on PORT_DATA for the module, and on
 * PORT_METERS for the instruments. Addresses have 7 bits. */
#ifndef FIXTURE_FW_CORE_I2C_H
#define FIXTURE_FW_CORE_I2C_H

#include "fixture-fw/core/board.h"
#include "fixture-fw/protocol/messages.h"

/* Sets the clock of PORT_METERS to up to 400 kHz, or to below 100 kHz for the slow edges on a
 * rack's cable. It is slow after a reset. */
void i2c_set_meters_fast(bool fast);

/* Releases both lines, and waits for the bus's idle time. */
void i2c_idle(Port port);

/* Sends `first`, which is a register or a control byte, and then `bytes`. Returns OUTCOME_OK,
 * OUTCOME_NO_ACK if a byte is not acknowledged, or OUTCOME_BUS_STUCK if SDA stays low through nine
 * clocks. */
Outcome i2c_send(Port port, uint8_t address, uint8_t first, const uint8_t *bytes, uint8_t count);

/* Reads `count` bytes. Returns OUTCOME_OK, OUTCOME_NO_ACK if the address is not acknowledged, or
 * OUTCOME_BUS_STUCK if SDA is held low before or after the transfer. A chip that holds it
 * afterwards may have done so all along, which would have read as zeros. */
Outcome i2c_receive(Port port, uint8_t address, uint8_t *bytes, uint8_t count);

/* Sends the number of a register, and then reads `count` bytes in a second transfer. Returns false
 * if either transfer fails. */
bool i2c_read_register(Port port, uint8_t address, uint8_t reg, uint8_t *bytes, uint8_t count);

#endif
