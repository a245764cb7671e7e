#include "fixture-fw/core/chips/tca9548a.h"

#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/timing.h"

#include <stddef.h>

enum {
    RESET_PIN = 0x20, /* It is PL5, and is used as an open drain. */
    RESET_LOW_US = 2,
    RESET_RISE_US = 10, /* RESET rises through its pull-up, and then the bus must be idle. */
};

Outcome tca9548a_select(uint8_t address, uint8_t channels)
{
    return i2c_send(PORT_METERS, address, channels, NULL, 0);
}

void tca9548a_reset_all(void)
{
    board_write(PORT_METERS, 0, RESET_PIN);
    timing_wait_us(RESET_LOW_US);
    board_write(PORT_METERS, 0, 0);
    timing_wait_us(RESET_RISE_US);
}
