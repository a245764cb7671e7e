#include "fixture-fw/core/chips/mcp4728.h"

#include "fixture-fw/core/i2c.h"

enum {
    ADDRESS = 0x60,
    COMMAND_MULTI_WRITE = 0x40,
    COMMAND_CHANNEL_SHIFT = 1,
    /* These bits are in the first data byte. Together they give a full scale of 4.096 V. */
    VREF_INTERNAL = 0x80,
    GAIN_2 = 0x10,
};

bool mcp4728_write(uint8_t channel, uint16_t code)
{
    const uint8_t command = COMMAND_MULTI_WRITE | channel << COMMAND_CHANNEL_SHIFT;
    const uint8_t bytes[] = {VREF_INTERNAL | GAIN_2 | code >> 8, (uint8_t)code};
    return i2c_send(PORT_METERS, ADDRESS, command, bytes, sizeof bytes) == OUTCOME_OK;
}
