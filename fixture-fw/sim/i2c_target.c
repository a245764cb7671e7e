#include "fixture-fw/sim/i2c_target.h"

/* The master samples SDA, or the target does, while SCL is high. */
static void clock_rose(I2cTarget *target, bool sda_low)
{
    if (!target->reading && target->bits < 8)
        target->byte = (uint8_t)(target->byte << 1 | !sda_low);
    target->bits++;
    /* The master ends a read by not acknowledging a byte. */
    if (target->bits == 9 && target->reading && !sda_low)
        target->active = false;
}

/* The target changes SDA only while SCL is low. The ninth bit of a byte is its acknowledgement. */
static void clock_fell(I2cTarget *target)
{
    target->holding = false;
    if (target->bits == 8 && !target->reading) {
        if (target->index == 0)
            target->address = target->byte;
        target->active = target->holding =
            target->write(target->address >> 1, target->index, target->byte);
    } else if (target->bits == 9) {
        target->bits = 0;
        target->index++;
        target->reading = target->address & 1;
        target->byte = target->reading ? target->read(target->address >> 1, target->index) : 0;
    }
    if (target->reading && target->bits < 8)
        target->holding = !(target->byte & 0x80 >> target->bits);
}

void i2c_target_pins(I2cTarget *target, bool scl_low, bool sda_low)
{
    if (!scl_low && !target->scl_low && sda_low != target->sda_low) {
        /* While SCL is high, a fall of SDA is a START and a rise is a STOP. */
        target->active = sda_low;
        target->reading = target->holding = false;
        target->index = target->bits = 0;
    } else if (target->active && !scl_low && target->scl_low) {
        clock_rose(target, sda_low);
    } else if (target->active && scl_low && !target->scl_low) {
        clock_fell(target);
    }
    target->scl_low = scl_low;
    target->sda_low = sda_low;
}
