/* A rack's driver board and its carrier of eight sockets, wired to the processor's ports. Each
 * process has one. */
#ifndef FIXTURE_FW_SIM_RACK_CARRIER_H
#define FIXTURE_FW_SIM_RACK_CARRIER_H

#include <stdbool.h>

/* Builds the board of the world's fixture at that place, and connects the processor's ports
 * to it. */
void carrier_wire(int fixture);

/* Loads the modules that the world has seated, removed or changed since the last call. Returns
 * whether there were any. */
bool carrier_refresh(void);

/* Writes to the world which modules are powered and lit, and each socket's voltages. */
void carrier_publish(void);

/* Returns whether a socket whose supplies are off has yet to discharge. */
bool carrier_is_discharging(void);

/* Tells the referee that the firmware hangs, and so cannot switch a display off before its VCC.
 * This lasts until the firmware restarts. */
void carrier_excuse_hang(void);

#endif
