/* The chips on the fixture's own I2C bus. */
#ifndef FIXTURE_FW_SIM_INSTRUMENTS_INSTRUMENTS_H
#define FIXTURE_FW_SIM_INSTRUMENTS_INSTRUMENTS_H

#include "fixture-fw/protocol/messages.h"
#include "fixture-fw/sim/i2c_target.h"
#include "fixture-fw/sim/instruments/ina228.h"
#include "fixture-fw/sim/instruments/mcp4728.h"
#include "fixture-fw/sim/instruments/opt4048.h"

#define DAC_ADDRESS 0x60

typedef struct {
    I2cTarget bus;
    Ina228 coarse[WIRE_RAILS], fine[WIRE_RAILS];
    Opt4048 light;
    Mcp4728 dac;
    double amplifier_gains[WIRE_RAILS];
    double source_v[WIRE_RAILS]; /* the regulators, as the DAC sets them */
} Instruments;

/* There is one set a process. This powers it up afresh, with errors drawn by `chance`. */
Instruments *instruments_start(GRand *rng);
/* Gives the chips other errors. Their registers stay as they are. */
void instruments_draw(Instruments *instruments, Tolerance tolerance);
/* Works out `source_v` from the DAC's registers, with the DAC faults of the chosen module. Every
 * write to the DAC does this too. */
void instruments_set_sources(Instruments *instruments);
/* Returns the noise of a regulator over the next `step_s`. */
double instruments_noise_v(Instruments *instruments, WireRail rail, double step_s);

#endif
