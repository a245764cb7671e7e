/* A model of the MCP4728 at register level, with the errors and the noise of its datasheet. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_MCP4728_H
#define FIXTURE_FW_SIM_INSTRUMENTS_MCP4728_H

#include "fixture-fw/sim/tolerance.h"

#include <stdint.h>

#define MCP4728_CHANNELS 4
#define MCP4728_NOISE_BANDS 3

typedef struct {
    uint16_t setting; /* The reference, power-down and gain bits, and the code. */
    double gain, offset_v;
    double bow_counts; /* The non-linearity at half scale. */
    double flicker_v[MCP4728_NOISE_BANDS];
} Mcp4728Channel;

/* Zeroed, it is a chip that has just been powered and has zero in its EEPROM. */
typedef struct {
    Mcp4728Channel channels[MCP4728_CHANNELS];
    uint8_t command, high_byte;
    uint64_t noise_state;
} Mcp4728;

/* Draws new errors for the chip. Its registers stay as they are. */
void mcp4728_model_draw(Mcp4728 *chip, Tolerance tolerance);

/* Takes one byte of an I2C write. `index` counts from 1, after the address. Every command but
 * multi-write is ignored. */
void mcp4728_model_write(Mcp4728 *chip, uint32_t index, uint8_t byte);

/* Returns the channel's output without its noise. */
double mcp4728_model_output_v(const Mcp4728Channel *channel);

/* Returns the mean of a channel's noise over the next `step_s`, which must be below 0.5 ms. */
double mcp4728_model_noise_v(Mcp4728 *chip, int channel, double step_s);

#endif
