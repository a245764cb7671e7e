/* Powers a rack's sockets down in the right order, and checks that they discharge. The board's
 * bleeders need no control. They take VCC down to VDD once VCC is off, and both supplies to ground
 * once VDD is off. Every set of sockets here has a bit for each socket. */
#ifndef FIXTURE_FW_CORE_RACK_SHUTDOWN_H
#define FIXTURE_FW_CORE_RACK_SHUTDOWN_H

#include "fixture-fw/protocol/messages.h"

/* A socket below this voltage counts as discharged. It leaves room for the monitor's error. */
#define SHUTDOWN_DISCHARGED_MV 150

/* Forgets every socket that was being powered down. */
void shutdown_reset(void);

/* Returns the sockets that are on, and are not being powered down. */
uint8_t shutdown_running(void);

/* Powers down those of `sockets` that are running, all together. A socket whose VCC does not fall
 * keeps its VDD, and shutdown_poll() finishes it later. After the last socket, it zeroes the
 * regulators. `setup` may be NULL only if none of the sockets is running. */
void shutdown_sockets(const Setup *setup, uint8_t sockets);

/* Switches VDD off in each socket whose VCC has fallen since shutdown_sockets() gave up on it. It
 * also zeroes a regulator that no socket uses. */
void shutdown_poll(void);

/* Waits up to 0.2 s for `sockets` to discharge, and sets each one's entry in `mv` to the higher of
 * its two voltages. The entry is -1 for a socket that cannot be measured or is not in `sockets`. */
void shutdown_measure_discharge(uint8_t sockets, int16_t mv[RACK_SOCKETS]);

#endif
