/* A model of the OPT4048 at register level, in one-shot mode with automatic range. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_OPT4048_H
#define FIXTURE_FW_SIM_INSTRUMENTS_OPT4048_H

#include <stdbool.h>
#include <stdint.h>

#define OPT4048_ADDRESS 0x45
#define OPT4048_MAX_CELSIUS 85

/* Zeroed, it is a chip that has just been powered. */
typedef struct {
    uint16_t registers[0x12], incoming;
    uint8_t pointer, channel, counter;
    bool converting;
    uint64_t elapsed_ns;
    double sum;
} Opt4048;

/* Gives the counts of the three colour channels for light with these tristimulus values, whose Y is
 * in lux. */
void opt4048_model_response(const double xyz[3], double counts[3]);

/* Advances the conversion by `ns` in that light. Call it only while `converting` is true. */
void opt4048_model_step(Opt4048 *chip, uint32_t ns, const double xyz[3]);

/* Takes one byte of an I2C write. `index` counts from 1, after the address. Only the configuration
 * register can be written. */
void opt4048_model_write(Opt4048 *chip, uint32_t index, uint8_t byte);

/* Returns one byte of an I2C read. `index` counts from 1, after the address. A read runs on into
 * the following registers. */
uint8_t opt4048_model_read(Opt4048 *chip, uint32_t index);

#endif
