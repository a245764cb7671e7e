/* A model of the SHT31. Each process has one. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_SHT31_H
#define FIXTURE_FW_SIM_INSTRUMENTS_SHT31_H

#include <stdbool.h>
#include <stdint.h>

#define SHT31_ADDRESS 0x44
#define SHT31_HUMIDITY_ERROR 0.02

/* Takes one byte of an I2C transfer, as the `write` of an I2cTarget does. Returns whether the chip
 * acknowledges it. The chip refuses a read until its measurement is done. */
bool sht31_model_write(uint64_t now_ns, uint32_t index, uint8_t byte);

/* Returns one byte of a measurement of that climate. `index` counts from 1, and `humidity` is from
 * 0 to 1. */
uint8_t sht31_model_read(uint32_t index, double celsius, double humidity);

/* Returns what the sensor's `drift` has become after `seconds` at that humidity. A sensor that
 * stays above 80 % RH comes to read too high, and recovers slowly in drier air. */
double sht31_model_drift(double drift, double humidity, double seconds);

#endif
