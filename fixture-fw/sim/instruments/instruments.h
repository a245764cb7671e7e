/* The chips on the fixture's own I2C bus. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_INSTRUMENTS_H
#define FIXTURE_FW_SIM_INSTRUMENTS_INSTRUMENTS_H

#include "fixture-fw/protocol/messages.h"
#include "fixture-fw/sim/i2c_target.h"
#include "fixture-fw/sim/instruments/ina228.h"
#include "fixture-fw/sim/instruments/opt4048.h"

#define DAC_ADDRESS 0x60

typedef struct {
    I2cTarget bus;
    Ina228 coarse[WIRE_RAILS], fine[WIRE_RAILS];
    Opt4048 light;
    uint8_t dac_bytes[3];
    double source_v[WIRE_RAILS]; /* the regulators, as the DAC sets them */
} Instruments;

/* There is one set a process. This powers it up afresh. */
Instruments *instruments_start(GRand *chance);

#endif
