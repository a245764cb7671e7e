/* The models of the chips on the test fixture's instrument bus. Each process has one set. */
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
    double source_v[WIRE_RAILS]; /* The regulators' outputs, as the DAC sets them. */
} Instruments;

/* Powers the chips up afresh, with errors drawn from `rng`. Returns the process's one set. */
Instruments *instruments_start(GRand *rng);

/* Draws new errors for the chips and the regulators. Their registers stay as they are. */
void instruments_draw(Instruments *instruments, Tolerance tolerance);
/* Works out `source_v` from the DAC's registers, with the DAC faults of the chosen module. Every
 * write to the DAC does this too. */
void instruments_set_sources(Instruments *instruments);
/* Returns the noise of a regulator over the next `step_s`. */
double instruments_noise_v(Instruments *instruments, WireRail rail, double step_s);

#endif
