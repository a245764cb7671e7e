#include "fixture-fw/sim/i2c_target.h"

static void clock_fell(I2cTarget *t)
{
    t->holding = false;
    if (t->bits == 8 && !t->reading) {
        t->address = t->index == 0 ? t->byte : t->address;
        t->active = t->holding = t->write(t->address >> 1, t->index, t->byte);
    } else if (t->bits == 9) {
        t->bits = 0;
        t->index++;
        t->reading = t->address & 1;
        t->byte = t->reading ? t->read(t->address >> 1, t->index) : 0;
    }
    if (t->reading && t->bits < 8)
        t->holding = !(t->byte & 0x80 >> t->bits);
}

void i2c_target_pins(I2cTarget *t, bool scl_low, bool sda_low)
{
    if (!scl_low && !t->scl_low && sda_low != t->sda_low) {
        t->active = sda_low; /* START or STOP */
        t->reading = t->holding = false;
        t->index = t->bits = 0;
    } else if (t->active && !scl_low && t->scl_low) {
        if (!t->reading && t->bits < 8)
            t->byte = (uint8_t)(t->byte * 2 + !sda_low);
        if (++t->bits == 9 && t->reading && !sda_low)
            t->active = false;
    } else if (t->active && scl_low && !t->scl_low) {
        clock_fell(t);
    }
    t->scl_low = scl_low;
    t->sda_low = sda_low;
}
