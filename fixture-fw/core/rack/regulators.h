/* Controls the two regulators that a rack's sockets share. The DAC may be 3 % off, so each
 * regulator is trimmed against a monitor of its own. */
#ifndef FIXTURE_FW_CORE_RACK_REGULATORS_H
#define FIXTURE_FW_CORE_RACK_REGULATORS_H

#include "fixture-fw/core/rack/readings.h"

/* Makes the next regulators_stop() write to the DAC, whose state is unknown after a reset. */
void regulators_reset(void);

/* Checks at a harmless voltage that no socket's switch is shorted, and then brings both regulators
 * to the setup's voltages. Every socket must be off. Returns false if a switch is shorted, or for
 * any reason that regulators_hold() does. */
bool regulators_start(const Setup *setup);

/* Checks that both regulators are still at their settings, and corrects any drift. Returns false if
 * one cannot be corrected, or if the DAC or a monitor does not answer. */
bool regulators_hold(const Setup *setup);

/* Returns whether the `levels` of a socket that is switched on agree with that feed's regulator. */
bool regulators_reach_socket(SocketFeed feed, const SocketLevels *levels);

/* Raises both regulators by the drop on the way to the socket that has these `levels`. It adds at
 * most 1 %, and stays below the absolute maximum. It fails as regulators_hold() does. */
bool regulators_compensate_drop(const Setup *setup, const SocketLevels *levels);

/* Sets one regulator to zero, unless it is there already. If the DAC does not answer, the next call
 * tries again. */
void regulators_stop(SocketFeed feed);

#endif
