/* A model of the INA228 in its wide range, at register level, with the noise and the errors of its
 * datasheet. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_INA228_H
#define FIXTURE_FW_SIM_INSTRUMENTS_INA228_H

#include "fixture-fw/sim/tolerance.h"

#include <stdint.h>

typedef struct {
    uint16_t adc, diag, limit; /* ADC_CONFIG, DIAG_ALRT and SOVL. */
    uint32_t vshunt, vbus;
    /* The register that a transfer addresses, and the bytes on their way in and out. */
    uint8_t pointer;
    uint16_t incoming;
    uint32_t outgoing;
    double offset_v, gain, bus_offset_v, bus_gain;
    /* The sums of the sample and of the average that are being converted. */
    double sample_sum, bus_sum, average_sum;
    uint32_t sample_ns, samples;
    bool converting;
    bool alert; /* The chip pulls its ALERT pin low. */
} Ina228;

/* Puts the chip in its power-on state, with errors drawn from `rng`. It converts nothing until
 * ADC_CONFIG is written. */
void ina228_model_init(Ina228 *chip, GRand *rng);

/* Draws new errors for the chip. Its registers stay as they are. */
void ina228_model_draw(Ina228 *chip, Tolerance tolerance);

/* Advances the conversion by `ns` with these voltages on the inputs. It finishes one sample at
 * most. */
void ina228_model_step(Ina228 *chip, uint32_t ns, double shunt_v, double bus_v, GRand *rng);

/* Takes one byte of an I2C write. `index` counts from 1, after the address. */
void ina228_model_write(Ina228 *chip, uint32_t index, uint8_t byte);

/* Returns one byte of an I2C read. `index` counts from 1, after the address. */
uint8_t ina228_model_read(Ina228 *chip, uint32_t index);

#endif
