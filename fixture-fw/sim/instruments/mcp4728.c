#include "fixture-fw/sim/instruments/mcp4728.h"

#include <math.h>

enum {
    MULTI_WRITE = 0x40,
    COMMAND_BITS = 0xF8,
    INTERNAL_REFERENCE = 0x8000,
    POWER_DOWN = 0x6000,
    DOUBLED = 0x1000,
    CODE = 0x0FFF,
};

/* The errors are the limits in the datasheet. */
#define REFERENCE_SHARE 0.02
#define GAIN_SHARE 0.0125
#define OFFSET_V 0.02
#define BOW_COUNTS 13
#define SUPPLY_V 5.0
#define NOISE_V_PER_ROOT_HZ 1.2e-6
#define NOISE_CORNER_HZ 400

void mcp4728_model_draw(Mcp4728 *chip, Tolerance tolerance)
{
    const double reference = tolerance_factor(tolerance, REFERENCE_SHARE);
    for (int i = 0; i < MCP4728_CHANNELS; i++) {
        Mcp4728Channel *channel = &chip->channels[i];
        channel->gain = reference * tolerance_factor(tolerance, GAIN_SHARE);
        channel->offset_v = tolerance_draw(tolerance, -OFFSET_V, OFFSET_V);
        channel->bow_counts = tolerance_draw(tolerance, -BOW_COUNTS, BOW_COUNTS);
    }
    chip->noise_state = g_rand_int(tolerance.rng);
}

void mcp4728_model_write(Mcp4728 *chip, uint32_t index, uint8_t byte)
{
    if (index % 3 == 1)
        chip->command = byte;
    else if (index % 3 == 2)
        chip->high_byte = byte;
    else if (index > 0 && (chip->command & COMMAND_BITS) == MULTI_WRITE)
        chip->channels[chip->command >> 1 & 3].setting = (uint16_t)(chip->high_byte << 8 | byte);
}

double mcp4728_model_output_v(const Mcp4728Channel *channel)
{
    if (channel->setting & POWER_DOWN)
        return 0;
    const double internal_v = channel->setting & DOUBLED ? 4.096 : 2.048;
    const double full_v = channel->setting & INTERNAL_REFERENCE ? internal_v : SUPPLY_V;
    const double share = (channel->setting & CODE) / 4096.0;
    const double bow = 4 * share * (1 - share) * channel->bow_counts / 4096;
    return fmax(0, channel->gain * full_v * (share + bow) + channel->offset_v);
}

/* Returns noise with a deviation of 1. GRand would take most of the bench's time here. */
static double unit_noise(Mcp4728 *chip)
{
    chip->noise_state = chip->noise_state * UINT64_C(6364136223846793005) + 1;
    return (int32_t)(chip->noise_state >> 32) * (1.7320508 / 2147483648.0);
}

/* The noise below the corner falls as 1/f. Three bands of equal power, a decade apart, make it. */
double mcp4728_model_noise_v(Mcp4728 *chip, int channel, double step_s)
{
    static const double bands_hz[MCP4728_NOISE_BANDS] = {300, 30, 3};
    const double band_v2 = NOISE_V_PER_ROOT_HZ * NOISE_V_PER_ROOT_HZ * NOISE_CORNER_HZ * G_LN10;
    double *flicker_v = chip->channels[channel].flicker_v;
    double sum_v = NOISE_V_PER_ROOT_HZ / sqrt(2 * step_s) * unit_noise(chip);
    for (int band = 0; band < MCP4728_NOISE_BANDS; band++) {
        const double decay = 2 * G_PI * bands_hz[band] * step_s;
        flicker_v[band] += sqrt(2 * decay * band_v2) * unit_noise(chip) - decay * flicker_v[band];
        sum_v += flicker_v[band];
    }
    return sum_v;
}
