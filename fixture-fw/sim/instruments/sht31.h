/* An SHT31. It refuses a read until its measurement is done. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_SHT31_H
#define FIXTURE_FW_SIM_INSTRUMENTS_SHT31_H

#include <stdbool.h>
#include <stdint.h>

#define SHT31_ADDRESS 0x44

/* As I2cTarget's write and read. */
bool sht31_write(uint64_t now_ns, uint32_t index, uint8_t byte);
uint8_t sht31_read(uint32_t index, double celsius, double humidity);

#endif
