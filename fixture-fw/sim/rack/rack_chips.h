/* The chips on a rack's instrument bus: the DAC, the regulators' monitors, the climate sensor, and
 * two multiplexers with each socket's monitors and light sensor. Each process has one set. */
#ifndef FIXTURE_FW_SIM_RACK_RACK_CHIPS_H
#define FIXTURE_FW_SIM_RACK_RACK_CHIPS_H

#include "fixture-fw/sim/rack/socket_circuit.h"

/* Powers the chips up. `sockets` are the fixture's eight, and must outlive them. */
void rack_chips_start(int fixture, SocketCircuit *sockets);

/* Applies the faults of the DAC, the bus and the board's tolerances, which are given as faults of
 * the seated modules. */
void rack_chips_refresh(uint64_t now_ns);

/* Sets the levels that the processor leaves on PORT_METERS. A bit of `pins` is 1 if its pin is high
 * or released. */
void rack_chips_drive(uint64_t now_ns, uint8_t pins);

/* Returns the levels on PORT_METERS as the processor reads them. */
uint8_t rack_chips_read(uint64_t now_ns);

/* Returns the first breach of the bus's timing, or NULL if there has been none. */
const char *rack_chips_breach(void);

#endif
