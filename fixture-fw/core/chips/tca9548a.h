/* TI's TCA9548A, the eight-channel I2C multiplexer on a rack's instrument bus. */
#ifndef FIXTURE_FW_CORE_CHIPS_TCA9548A_H
#define FIXTURE_FW_CORE_CHIPS_TCA9548A_H

#include "fixture-fw/protocol/messages.h"

/* Writes the control register of the multiplexer at `address`. That connects the channels whose
 * bits are set, and disconnects the others. Returns the outcome of i2c_send(). */
Outcome tca9548a_select(uint8_t address, uint8_t channels);

/* Pulses the RESET line that all multiplexers share, which disconnects every channel. This works
 * even while a chip holds SDA low. */
void tca9548a_reset_all(void);

#endif
