/* The three rails: regulator, shunts, switches and capacitor, with the monitors across them. */
#ifndef FIXTURE_FW_SIM_CIRCUIT_H
#define FIXTURE_FW_SIM_CIRCUIT_H

#include "fixture-fw/sim/instruments/instruments.h"

#define CIRCUIT_STEP_NS 70000

typedef struct {
    Instruments *instruments;
    GRand *chance;
    uint8_t switches, aux; /* the ports' pins that are high */
    double node_v[WIRE_RAILS], amps[WIRE_RAILS];
} Circuit;

void circuit_step(Circuit *circuit, uint64_t now_ns);

#endif
