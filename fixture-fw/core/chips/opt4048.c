#include "fixture-fw/core/chips/opt4048.h"

#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/timing.h"

enum {
    ADDRESS = 0x45, /* ADDR is tied to VDD, because the SHT31 has address 44. */
    CHANNELS = 3,   /* The fourth channel, which is clear, is not read. */
    CHANNEL_BYTES = 4,
    MAX_EXPONENT = 8,
    MAX_LATE_MS = 50,
};

/* The datasheet numbers the registers, and names their fields. */
enum {
    REG_RESULT_CH0 = 0x00,
    REG_CONFIGURATION = 0x0A,
    REG_FLAGS = 0x0C,
    REG_DEVICE_ID = 0x11,
};

#define RANGE_AUTO (12U << 10)
#define CONVERSION_TIME_50_MS (7U << 6)
#define OPERATING_MODE_FORCED_AUTO_RANGE_ONE_SHOT (1U << 4)
#define LATCH (1U << 3)
#define CONVERSION_READY_FLAG 0x04U
#define OVERLOAD_FLAG 0x08U
#define DEVICE_ID 0x0820U
#define DEVICE_ID_MASK 0xFFF0U

static bool read_register(uint8_t reg, uint16_t *value)
{
    uint8_t bytes[2] = {0};
    const bool ok = i2c_read_register(PORT_METERS, ADDRESS, reg, bytes, sizeof bytes);
    *value = (uint16_t)bytes[0] << 8 | bytes[1];
    return ok;
}

static bool start_conversion(void)
{
    const uint16_t one_shot =
        RANGE_AUTO | CONVERSION_TIME_50_MS | OPERATING_MODE_FORCED_AUTO_RANGE_ONE_SHOT | LATCH;
    const uint8_t bytes[] = {one_shot >> 8, (uint8_t)one_shot};
    uint16_t flags = 0;
    /* Reading the flags clears those of an earlier conversion. */
    if (!read_register(REG_FLAGS, &flags))
        return false;
    return i2c_send(PORT_METERS, ADDRESS, REG_CONFIGURATION, bytes, sizeof bytes) == OUTCOME_OK;
}

/* Returns whether the conversion finished in time and without an overload. */
static bool await_conversion(void)
{
    timing_wait_ms(PROTOCOL_LIGHT_MS);
    for (uint8_t late_ms = 0; late_ms < (uint8_t)MAX_LATE_MS; late_ms++) {
        uint16_t flags = 0;
        if (!read_register(REG_FLAGS, &flags))
            return false;
        if (flags & CONVERSION_READY_FLAG)
            return !(flags & OVERLOAD_FLAG);
        timing_wait_ms(0);
    }
    return false;
}

/* From the top, a channel holds EXPONENT (4 bits), RESULT (20), COUNTER (4) and their CRC (4). Each
 * bit of the CRC is the parity of some of the other bits. */
static bool decode_channel(const uint8_t *bytes, uint32_t *counts)
{
    static const uint32_t crc_masks[] = {0xFFFFFFF0UL, 0xAAAAAAA0UL, 0x88888880UL, 0x08080800UL};
    const uint32_t word =
        (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
    const uint8_t exponent = word >> 28;
    uint8_t crc = 0;
    for (uint8_t bit = 0; bit < 4; bit++)
        crc |= __builtin_parityl(word & crc_masks[bit]) << bit;
    if (exponent > MAX_EXPONENT || crc != (word & 0x0F))
        return false;
    *counts = (word >> 8 & 0xFFFFFUL) << exponent;
    return true;
}

static bool read_channels(uint32_t counts[CHANNELS])
{
    uint8_t bytes[CHANNELS][CHANNEL_BYTES] = {{0}};
    if (!i2c_read_register(PORT_METERS, ADDRESS, REG_RESULT_CH0, (uint8_t *)bytes, sizeof bytes))
        return false;
    for (uint8_t channel = 0; channel < (uint8_t)CHANNELS; channel++) {
        if (!decode_channel(bytes[channel], &counts[channel]))
            return false;
    }
    return true;
}

Outcome opt4048_measure(uint32_t counts[3])
{
    uint16_t id = 0;
    if (!read_register(REG_DEVICE_ID, &id))
        return OUTCOME_NOT_FITTED;
    if ((id & DEVICE_ID_MASK) != DEVICE_ID)
        return OUTCOME_INSTRUMENT;
    if (!start_conversion() || !await_conversion() || !read_channels(counts))
        return OUTCOME_INSTRUMENT;
    return OUTCOME_OK;
}
