/* The target's side of I2C, pin by pin. */
#ifndef FIXTURE_FW_SIM_I2C_TARGET_H
#define FIXTURE_FW_SIM_I2C_TARGET_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    /* `index` counts a transfer's bytes; byte 0 is the address. Returns whether to acknowledge. */
    bool (*write)(uint8_t address, uint32_t index, uint8_t byte);
    uint8_t (*read)(uint8_t address, uint32_t index);
    bool scl_low, sda_low; /* the master's doing */
    bool holding;          /* the target pulls SDA low */
    bool active, reading;
    uint8_t address, byte, bits;
    uint32_t index;
} I2cTarget;

void i2c_target_pins(I2cTarget *target, bool scl_low, bool sda_low);

#endif
