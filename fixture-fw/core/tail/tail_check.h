/* Runs the tests of a module's pins and RAM when the host has asked for them. Both tests reset the
 * controller and need the panel to have no supply. So the pins are tested within the next power-up,
 * and the RAM within the wait of the power-down after it. */
#ifndef FIXTURE_FW_CORE_TAIL_TAIL_CHECK_H
#define FIXTURE_FW_CORE_TAIL_TAIL_CHECK_H

#include "fixture-fw/protocol/tail.h"

/* Forgets the last reports, and asks for the tests on a module that has a bit in `buses` for each
 * of its buses. With 0 it asks for none. */
void tail_check_arm(uint8_t buses);

/* Tests the pins, if that is due. Call it when VDD alone is up, which it has been since
 * `logic_on_ms`. Returns OUTCOME_NO_ACK if a pin or a bus is faulty, and OUTCOME_INSTRUMENT if a
 * monitor fails. After a test, the level shifters are on and the controller is held in reset. */
Outcome tail_check_at_power_up(const Setup *setup, uint32_t logic_on_ms);

/* Tests the RAM, if that is due. Call it when the panel's supplies are off, and VDD is about to
 * follow. Returns OUTCOME_INSTRUMENT if a monitor fails. */
Outcome tail_check_at_power_down(const Setup *setup, uint32_t logic_on_ms);

/* Appends both reports to a reply. */
void tail_check_report(Frame *reply);

#endif
