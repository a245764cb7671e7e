/* An OPT4048 at register level, in one-shot mode with automatic range. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_OPT4048_H
#define FIXTURE_FW_SIM_INSTRUMENTS_OPT4048_H

#include <stdbool.h>
#include <stdint.h>

#define OPT4048_ADDRESS 0x45
#define OPT4048_MAX_CELSIUS 85

typedef struct {
    uint16_t registers[0x12], incoming;
    uint8_t pointer, channel, counter;
    bool converting;
    uint64_t elapsed_ns;
    double sum;
} Opt4048;

/* The counts that light of these tristimulus values, with Y in lux, gives in each channel. */
void opt4048_model_response(const double xyz[3], double counts[3]);

void opt4048_model_step(Opt4048 *chip, uint32_t ns, const double xyz[3]);
/* `index` counts from 1, after the address. */
void opt4048_model_write(Opt4048 *chip, uint32_t index, uint8_t byte);
uint8_t opt4048_model_read(Opt4048 *chip, uint32_t index);

#endif
