/* The circuit of the test fixture's three rails. Each has a regulator, two shunts with their
 * monitors, and five relays. */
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
    uint32_t moving_ns; /* The time for which the contact has differed from its pin. */
    bool closed;
} Relay;

typedef struct {
    Instruments *instruments;
    GRand *rng;
    uint8_t switches, aux, bleeders; /* The ports' pins that are high. */
    Relay relays[WIRE_RAILS][RELAYS];
    Capacitor capacitors[WIRE_RAILS];
    double contact_ohms[WIRE_RAILS], sense_ohms[WIRE_RAILS], test_load_ohms[WIRE_RAILS];
    double node_v[WIRE_RAILS],
        amps[WIRE_RAILS]; /* The voltage at the socket, and the current into it. */
    double pin_v;         /* The high level of the signal pins. */
} Circuit;

/* Draws the tolerances of every part, including the instruments. Charges and registers stay as they
 * are. */
void circuit_draw(Circuit *circuit, Tolerance tolerance);

/* Advances the circuit, and the module in its socket, by CIRCUIT_STEP_NS from `now_ns`. */
void circuit_step(Circuit *circuit, uint64_t now_ns);

#endif
