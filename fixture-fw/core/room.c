#include "fixture-fw/core/room.h"

#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/rails.h"

enum {
    ADDRESS = 0x44,
    MEASURE = 0x24, /* then 00: high repeatability, no clock stretching */
};

/* A word and its CRC-8. */
static bool take_word(const uint8_t *bytes, uint32_t *word)
{
    uint8_t crc = 0xFF;
    for (uint8_t i = 0; i < 2; i++) {
        crc ^= bytes[i];
        for (uint8_t bit = 0; bit < 8; bit++)
            crc = (uint8_t)(crc * 2 ^ (crc & 0x80 ? 0x31 : 0));
    }
    *word = bytes[0] * 256UL + bytes[1];
    return crc == bytes[2];
}

bool room_read(int16_t *celsius, uint16_t *humidity)
{
    uint8_t bytes[6] = {0};
    uint32_t warmth = 0;
    uint32_t damp = 0;
    if (i2c_send(PORT_METERS, ADDRESS, MEASURE, bytes, 1) != OUTCOME_OK)
        return false;
    rails_wait_ms(PROTOCOL_ROOM_MS);
    if (i2c_receive(PORT_METERS, ADDRESS, bytes, sizeof bytes) != OUTCOME_OK ||
        !take_word(bytes, &warmth) || !take_word(bytes + 3, &damp))
        return false;
    *celsius = (int16_t)((int32_t)(warmth * 17500 / 65535) - 4500);
    *humidity = (uint16_t)(damp * 10000 / 65535);
    return true;
}
