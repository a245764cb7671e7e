#include "fixture-fw/sim/instruments/sht31.h"

#include <math.h>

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
    ready_ns = index == 2 && command == 0x2400 ? now_ns + 15000000 : UINT64_MAX;
    return true;
}

uint8_t sht31_model_read(uint32_t index, double celsius, double humidity)
{
    const uint32_t word = index <= 3 ? (uint32_t)((celsius + 45) * 65535 / 175) + 1
                                     : (uint32_t)(humidity * 65534) + 2 - (humidity >= 1);
    /* The CRC as one long division. */
    uint32_t rest = (word ^ 0xFF00) << 8;
    for (int shift = 15; shift >= 0; shift--)
        rest ^= rest >> (shift + 8) & 1 ? 0x131U << shift : 0;
    const uint32_t bytes[] = {rest, word >> 8, word};
    return (uint8_t)bytes[index % 3];
}

double sht31_model_drift(double drift, double humidity, double seconds)
{
    if (humidity > DRIFTS_ABOVE)
        return MAX_DRIFT + (drift - MAX_DRIFT) * exp(-seconds / DRIFT_S);
    return drift * exp(-seconds / RECOVERY_S);
}
