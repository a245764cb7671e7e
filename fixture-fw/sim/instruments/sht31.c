#include "fixture-fw/sim/instruments/sht31.h"

#include <glib.h>
#include <math.h>

#define SINGLE_SHOT_HIGH_REPEATABILITY 0x2400
#define MEASUREMENT_NS 15000000
#define DRIFTS_ABOVE 0.8
#define MAX_DRIFT 0.03
/* The datasheet gives the whole drift after 60 h, and no time for the recovery. */
#define DRIFT_S (15 * 3600.0)
#define RECOVERY_S (200 * 3600.0)

static uint16_t command;
static uint64_t ready_ns = UINT64_MAX;

bool sht31_model_write(uint64_t now_ns, uint32_t index, uint8_t byte)
{
    if (index == 0)
        return !(byte & 1) || now_ns >= ready_ns;
    command = (uint16_t)(command * 256U + byte);
    const bool starts = index == 2 && command == SINGLE_SHOT_HIGH_REPEATABILITY;
    ready_ns = starts ? now_ns + MEASUREMENT_NS : UINT64_MAX;
    return true;
}

/* The CRC is done as one long division, so that it does not share a mistake with the firmware's. */
static uint8_t crc_of(uint32_t word)
{
    uint32_t rest = (word ^ 0xFF00) << 8;
    for (int shift = 15; shift >= 0; shift--) {
        if (rest >> (shift + 8) & 1)
            rest ^= 0x131U << shift;
    }
    return (uint8_t)rest;
}

/* Both words are rounded up, so that a reader that rounds down gets the true value. */
static uint32_t celsius_word(double celsius)
{
    return (uint32_t)((celsius + 45) * 65535 / 175) + 1;
}

static uint32_t humidity_word(double humidity)
{
    return MIN((uint32_t)(humidity * 65534) + 2, UINT16_MAX);
}

uint8_t sht31_model_read(uint32_t index, double celsius, double humidity)
{
    const uint32_t word = index <= 3 ? celsius_word(celsius) : humidity_word(humidity);
    const uint8_t bytes[] = {(uint8_t)(word >> 8), (uint8_t)word, crc_of(word)};
    return bytes[(index - 1) % 3];
}

double sht31_model_drift(double drift, double humidity, double seconds)
{
    if (humidity > DRIFTS_ABOVE)
        return MAX_DRIFT + (drift - MAX_DRIFT) * exp(-seconds / DRIFT_S);
    return drift * exp(-seconds / RECOVERY_S);
}
