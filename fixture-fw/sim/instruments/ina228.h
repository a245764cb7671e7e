/* An INA228 in its wide range, at register level, with the datasheet's noise and offset. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_INA228_H
#define FIXTURE_FW_SIM_INSTRUMENTS_INA228_H

#include "fixture-fw/sim/tolerance.h"

#include <stdint.h>

typedef struct {
    uint16_t adc, diag, limit, incoming;
    uint8_t pointer;
    uint32_t vshunt, vbus, outgoing;
    double offset_v, gain, bus_offset_v, bus_gain;
    double sample_sum, average_sum, bus_sum;
    uint32_t sample_ns, samples;
    bool converting, alert;
} Ina228;

void ina228_model_init(Ina228 *chip, GRand *rng);
/* Gives it other errors. Its registers stay as they are. */
void ina228_model_draw(Ina228 *chip, Tolerance tolerance);
void ina228_model_step(Ina228 *chip, uint32_t ns, double shunt_v, double bus_v, GRand *rng);
/* `index` counts from 1, after the address. */
void ina228_model_write(Ina228 *chip, uint32_t index, uint8_t byte);
uint8_t ina228_model_read(Ina228 *chip, uint32_t index);

#endif
