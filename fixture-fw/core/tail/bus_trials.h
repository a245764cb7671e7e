/* Tries every bus of a module, and so finds its open pins. A pin that floats at the wrong level
 * stops a bus. CS# and RES# can float at the level that a bus needs, so each of them must also
 * prove that it can make the controller ignore a write. */
#ifndef FIXTURE_FW_CORE_TAIL_BUS_TRIALS_H
#define FIXTURE_FW_CORE_TAIL_BUS_TRIALS_H

#include "fixture-fw/protocol/tail.h"

/* Tries the buses that have a bit in `buses`. It fills in the report's `working_buses` and
 * `failed_buses`, and adds to `open` the pins that the results prove to be open. No pin may be
 * bridged or grounded, and the panel must have no supply. It overwrites a part of the RAM, and
 * leaves any bus open. Returns false if a monitor fails. */
bool bus_trials_run(const Setup *setup, uint8_t buses, PinReport *report);

#endif
