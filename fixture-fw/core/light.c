#include "fixture-fw/core/light.h"

#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/rails.h"

enum {
    ADDRESS = 0x45, /* ADDR to VDD, since the SHT31 has 44 */
    REG_RESULTS = 0x00,
    REG_CONFIG = 0x0A,
    REG_FLAGS = 0x0C,
    REG_ID = 0x11,
    READY = 0x04,
    OVERLOAD = 0x08,
    GRACE_MS = 50,
};

static bool get(uint8_t reg, uint8_t *bytes, uint8_t count)
{
    return i2c_read_register(PORT_METERS, ADDRESS, reg, bytes, count);
}

/* A channel is an exponent (4 bits), a mantissa (20), a sample counter (4) and their CRC (4). */
static bool take_channel(const uint8_t *bytes, uint32_t *counts)
{
    static const uint32_t covered[] = {0xFFFFFFF0UL, 0xAAAAAAA0UL, 0x88888880UL, 0x08080800UL};
    const uint32_t word =
        (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
    uint8_t crc = 0;
    for (uint8_t bit = 0; bit < 4; bit++)
        crc |= __builtin_parityl(word & covered[bit]) << bit;
    const uint8_t exponent = word >> 28;
    *counts = exponent <= 8 ? (word >> 8 & 0xFFFFFUL) << exponent : 0;
    return exponent <= 8 && crc == (word & 0x0F);
}

Outcome light_read(uint32_t counts[3])
{
    static const uint8_t one_shot[] = {0x31, 0xD8}; /* fresh ranging, 50 ms a channel */
    uint8_t bytes[12] = {0};
    if (!get(REG_ID, bytes, 2))
        return OUTCOME_NOT_FITTED;
    if (bytes[0] != 0x08 || bytes[1] >> 4 != 2 || !get(REG_FLAGS, bytes, 2) ||
        i2c_send(PORT_METERS, ADDRESS, REG_CONFIG, one_shot, 2) != OUTCOME_OK)
        return OUTCOME_INSTRUMENT;
    rails_wait_ms(PROTOCOL_LIGHT_MS);
    for (uint8_t late_ms = 0;
         late_ms < (uint8_t)GRACE_MS && get(REG_FLAGS, bytes, 2) && !(bytes[1] & READY); late_ms++)
        rails_wait_ms(0);
    const bool sound = (bytes[1] & (READY | OVERLOAD)) == READY &&
                       get(REG_RESULTS, bytes, sizeof bytes) && take_channel(bytes, &counts[0]) &&
                       take_channel(bytes + 4, &counts[1]) && take_channel(bytes + 8, &counts[2]);
    return sound ? OUTCOME_OK : OUTCOME_INSTRUMENT;
}
