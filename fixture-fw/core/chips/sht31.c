#include "fixture-fw/core/chips/sht31.h"

#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/timing.h"

enum {
    ADDRESS = 0x44,
    /* These are the two bytes of the command for a single shot. */
    SINGLE_SHOT_NO_CLOCK_STRETCHING = 0x24,
    REPEATABILITY_HIGH = 0x00,
    CRC_INITIAL = 0xFF,
    CRC_POLYNOMIAL = 0x31,
};

/* `bytes` are a word and its CRC-8. Returns whether the CRC is right. */
static bool decode_word(const uint8_t bytes[3], uint32_t *word)
{
    uint8_t crc = CRC_INITIAL;
    for (uint8_t i = 0; i < 2; i++) {
        crc ^= bytes[i];
        for (uint8_t bit = 0; bit < 8; bit++)
            crc = (uint8_t)(crc << 1 ^ (crc & 0x80 ? CRC_POLYNOMIAL : 0));
    }
    *word = bytes[0] * 256UL + bytes[1];
    return crc == bytes[2];
}

bool sht31_measure(int16_t *celsius, uint16_t *humidity)
{
    const uint8_t repeatability = REPEATABILITY_HIGH;
    uint8_t bytes[6] = {0};
    uint32_t raw_celsius = 0;
    uint32_t raw_humidity = 0;
    if (i2c_send(PORT_METERS, ADDRESS, SINGLE_SHOT_NO_CLOCK_STRETCHING, &repeatability, 1) !=
        OUTCOME_OK)
        return false;
    timing_wait_ms(PROTOCOL_ROOM_MS);
    if (i2c_receive(PORT_METERS, ADDRESS, bytes, sizeof bytes) != OUTCOME_OK)
        return false;
    if (!decode_word(bytes, &raw_celsius) || !decode_word(bytes + 3, &raw_humidity))
        return false;
    /* The full scales are -45 to 130 C, and 0 to 100 %. */
    *celsius = (int16_t)((int32_t)(raw_celsius * 17500 / UINT16_MAX) - 4500);
    *humidity = (uint16_t)(raw_humidity * 10000 / UINT16_MAX);
    return true;
}
