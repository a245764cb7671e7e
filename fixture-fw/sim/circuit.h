/* The test fixture's three rails: regulator, shunts and relays, with the monitors across them. */
#ifndef FIXTURE_FW_SIM_CIRCUIT_H
#define FIXTURE_FW_SIM_CIRCUIT_H

#include "fixture-fw/sim/instruments/instruments.h"
#include "fixture-fw/sim/nodes.h"

#define CIRCUIT_STEP_NS 70000

typedef enum {
    RELAY_OUTPUT,
    RELAY_BYPASS,
    RELAY_SENSE,
    RELAY_BLEEDER,
    RELAY_TEST_LOAD,
    RELAYS
} RelayRole;

typedef struct {
    double ohms;
    uint32_t closing_ns, opening_ns;
    uint32_t moving_ns; /* For how long it has differed from its pin. */
    bool closed;
} Relay;

typedef struct {
    Instruments *instruments;
    GRand *rng;
    uint8_t switches, aux, bleeders; /* The ports' pins that are high. */
    Relay relays[WIRE_RAILS][RELAYS];
    Capacitor capacitors[WIRE_RAILS];
    double contact_ohms[WIRE_RAILS], sense_ohms[WIRE_RAILS], test_load_ohms[WIRE_RAILS];
    double node_v[WIRE_RAILS], amps[WIRE_RAILS]; /* At the socket, and into it. */
    double pin_v;                                /* The high level of the signal pins. */
} Circuit;

/* Gives every part, the instruments too, its tolerances. Charges and registers stay. */
void circuit_draw(Circuit *circuit, Tolerance tolerance);
/* Advances it, and the module in its socket, by CIRCUIT_STEP_NS. */
void circuit_step(Circuit *circuit, uint64_t now_ns);

#endif
