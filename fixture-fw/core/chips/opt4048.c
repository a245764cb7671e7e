#include "fixture-fw/core/chips/opt4048.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/timing.h"

#include <string.h>

enum {
    ADDRESS = 0x45, /* ADDR is tied to VDD, because the SHT31 has address 44. */
    CHANNEL_BYTES = 4,
    MAX_EXPONENT = 8,
    CHANNEL_MS = PROTOCOL_LIGHT_MS / 4, /* The fourth channel, which is clear, is not read. */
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

/* The measurement that opt4048_start() has begun. */
static struct {
    uint8_t channels;
    uint32_t start_ms;
    uint8_t stale[CHANNEL_BYTES]; /* The last of those channels held this at the start. */
} begun;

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

static bool read_channels(uint8_t channels, uint32_t counts[LIGHT_CHANNELS])
{
    uint8_t bytes[LIGHT_CHANNELS][CHANNEL_BYTES] = {{0}};
    if (!i2c_read_register(PORT_METERS, ADDRESS, REG_RESULT_CH0, (uint8_t *)bytes, sizeof bytes))
        return false;
    for (uint8_t channel = 0; channel < channels; channel++) {
        if (!decode_channel(bytes[channel], &counts[channel]))
            return false;
    }
    return true;
}

static Outcome identify_and_start(void)
{
    uint16_t id = 0;
    if (!read_register(REG_DEVICE_ID, &id))
        return OUTCOME_NOT_FITTED;
    return (id & DEVICE_ID_MASK) == DEVICE_ID && start_conversion() ? OUTCOME_OK
                                                                    : OUTCOME_INSTRUMENT;
}

Outcome opt4048_measure(uint32_t counts[3])
{
    const Outcome outcome = identify_and_start();
    if (outcome)
        return outcome;
    return await_conversion() && read_channels(LIGHT_CHANNELS, counts) ? OUTCOME_OK
                                                                       : OUTCOME_INSTRUMENT;
}

static bool read_last_channel(uint8_t bytes[CHANNEL_BYTES])
{
    const uint8_t reg = REG_RESULT_CH0 + (begun.channels - 1) * CHANNEL_BYTES / 2;
    return i2c_read_register(PORT_METERS, ADDRESS, reg, bytes, CHANNEL_BYTES);
}

Outcome opt4048_start(uint8_t channels)
{
    const Outcome outcome = identify_and_start();
    begun.channels = channels;
    begun.start_ms = board_millis();
    if (outcome)
        return outcome;
    return read_last_channel(begun.stale) ? OUTCOME_OK : OUTCOME_INSTRUMENT;
}

/* The ready flag comes only after all four channels. But each new result has a new COUNTER, so a
 * channel is done as soon as its register changes. The flags are read after the register, so that
 * they cover that result. */
static bool await_channels(void)
{
    while (board_millis() - begun.start_ms < (uint32_t)begun.channels * CHANNEL_MS)
        timing_wait_ms(0);
    for (;;) {
        const bool late = board_millis() - begun.start_ms > PROTOCOL_LIGHT_MS + MAX_LATE_MS;
        uint8_t bytes[CHANNEL_BYTES] = {0};
        uint16_t flags = 0;
        if (!read_last_channel(bytes) || !read_register(REG_FLAGS, &flags) ||
            (flags & OVERLOAD_FLAG))
            return false;
        if ((flags & CONVERSION_READY_FLAG) || memcmp(bytes, begun.stale, sizeof bytes) != 0)
            return true;
        if (late)
            return false;
        timing_wait_ms(0);
    }
}

bool opt4048_finish(uint32_t counts[3])
{
    return await_channels() && read_channels(begun.channels, counts);
}
