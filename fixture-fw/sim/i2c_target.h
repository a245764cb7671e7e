/* The target's side of an I2C bus, which follows the two lines edge by edge. */
#ifndef FIXTURE_FW_SIM_I2C_TARGET_H
#define FIXTURE_FW_SIM_I2C_TARGET_H

#include <stdbool.h>
#include <stdint.h>

/* Set `write` and `read`, and leave the rest zero. */
typedef struct {
    /* Takes a byte from the master, and returns whether to acknowledge it. `index` counts the bytes
     * of a transfer. Byte 0 is the address with its read bit, so a read calls this once too. */
    bool (*write)(uint8_t address, uint32_t index, uint8_t byte);
    /* Returns the next byte for the master. `index` counts from 1. */
    uint8_t (*read)(uint8_t address, uint32_t index);
    bool scl_low, sda_low; /* The lines as they were last given. */
    bool holding;          /* The target pulls SDA low. */
    bool active, reading;  /* A transfer is under way, and it is a read. */
    uint8_t address, byte, bits;
    uint32_t index;
} I2cTarget;

/* Gives the target the new levels of both lines. It may call `write` or `read`, and updates
 * `holding`. */
void i2c_target_pins(I2cTarget *target, bool scl_low, bool sda_low);

#endif
