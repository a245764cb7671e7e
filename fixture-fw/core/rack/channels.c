#include "fixture-fw/core/rack/channels.h"

#include "fixture-fw/core/chips/tca9548a.h"

/* The I2C addresses of the two multiplexers. */
enum {
    MONITORS_MULTIPLEXER = 0x70,
    LIGHT_MULTIPLEXER = 0x71,
};

void channels_release(void)
{
    tca9548a_reset_all();
}

Outcome channels_probe(void)
{
    channels_release();
    return tca9548a_select(MONITORS_MULTIPLEXER, 0);
}

bool channels_have_carrier(void)
{
    return tca9548a_select(LIGHT_MULTIPLEXER, 0) == OUTCOME_OK;
}

bool channels_connect_monitors(uint8_t socket)
{
    return tca9548a_select(MONITORS_MULTIPLEXER, 1U << socket) == OUTCOME_OK;
}

bool channels_connect_light(uint8_t socket)
{
    return tca9548a_select(LIGHT_MULTIPLEXER, 1U << socket) == OUTCOME_OK;
}
