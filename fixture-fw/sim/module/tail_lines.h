/* The sixteen signal lines from the test fixture's processor, through the level shifters and the
 * module's tail, to its chip.
 *
 * A level shifter is a switch, and each line has pull-ups on both sides of it. So a line is high
 * unless something pulls it low, and both ends see the same level. An open pin leaves the fixture
 * with its pull-up, and the chip with a floating input. A bridge joins two lines on the fixture's
 * side of any open pin. */
#ifndef FIXTURE_FW_SIM_MODULE_TAIL_LINES_H
#define FIXTURE_FW_SIM_MODULE_TAIL_LINES_H

#include "fixture-fw/sim/module/tail_faults.h"

/* Starts afresh, as happens when the logic supply comes on. `seed` decides what the faults leave
 * open. Returns whether the chip may see other levels than the fixture drives. */
bool tail_lines_power_on(const TailFaults *faults, uint32_t seed);

/* Has the fixture drive the pins in `driven` to `levels`, and passes the result to the chip. It
 * tells the referee if two drivers fight, or if a strap changes while RES# is high. */
void tail_lines_drive(uint64_t now_ns, PinSet levels, PinSet driven);

/* Returns the levels that the fixture reads at that time. */
PinSet tail_lines_read(uint64_t now_ns);

/* Returns the capacitance in farads that the chip's inputs have charged from VDD since the last
 * call. */
double tail_lines_take_switched_farads(void);

#endif
