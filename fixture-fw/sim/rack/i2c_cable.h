/* The instruments' I2C on a rack, where a metre of cable makes each line rise slowly. The chips and
 * the processor see a released line as high only once it has reached 70 % of the supply. */
#ifndef FIXTURE_FW_SIM_RACK_I2C_CABLE_H
#define FIXTURE_FW_SIM_RACK_I2C_CABLE_H

#include "fixture-fw/sim/i2c_target.h"

typedef struct {
    bool pulled;      /* Something holds it low. */
    bool low;         /* The chips see it as low. */
    uint64_t rise_ns; /* The time at which it will be high, once it is released. */
    uint64_t edge_ns; /* The time at which `low` last changed. */
} I2cCableLine;

/* Set `target` and `on_stop`, and leave the rest zero. */
typedef struct {
    I2cTarget target;
    void (*on_stop)(void);
    I2cCableLine scl, sda;
    bool master_pulls_sda, jammed;
    uint64_t start_ns, stop_ns, fall_ns; /* The times of the last START, STOP and fall of SCL. */
    const char *breach;                  /* The first breach of the bus's timing, or NULL. */
} I2cCable;

/* Sets which lines the processor pulls low from `now_ns` on. */
void i2c_cable_drive(I2cCable *cable, uint64_t now_ns, bool scl_low, bool sda_low);

/* Sets whether a faulty chip holds SDA low from `now_ns` on. */
void i2c_cable_jam(I2cCable *cable, uint64_t now_ns, bool jammed);

/* Lets the lines rise until `now_ns`. Afterwards `scl.low` and `sda.low` are up to date. */
void i2c_cable_settle(I2cCable *cable, uint64_t now_ns);

#endif
