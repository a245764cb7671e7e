/* An SHT31. It refuses a read until its measurement is done. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_SHT31_H
#define FIXTURE_FW_SIM_INSTRUMENTS_SHT31_H

#include <stdbool.h>
#include <stdint.h>

#define SHT31_ADDRESS 0x44
#define SHT31_HUMIDITY_ERROR 0.02

/* As I2cTarget's write and read. */
bool sht31_model_write(uint64_t now_ns, uint32_t index, uint8_t byte);
uint8_t sht31_model_read(uint32_t index, double celsius, double humidity);
/* A sensor that stays above 80 % RH comes to read too high, and recovers slowly in drier air.
 * Returns what its `drift` has become after `seconds` at that humidity. */
double sht31_model_drift(double drift, double humidity, double seconds);

#endif
