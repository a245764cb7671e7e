/* The whole test of a module's signal pins: first for bridges, and then for opens. */
#ifndef FIXTURE_FW_CORE_TAIL_PIN_TEST_H
#define FIXTURE_FW_CORE_TAIL_PIN_TEST_H

#include "fixture-fw/protocol/tail.h"

/* Tests the pins of a module that has the buses in `buses`, and overwrites `report`. VDD must have
 * been on since `logic_on_ms`, and the panel must have no supply, because an open pin can garble
 * any command. It keeps the setup's waits before the first reset and the first command. It leaves
 * the level shifters on, and the controller held in reset with the straps low. Returns false if a
 * monitor fails. */
bool pin_test_run(const Setup *setup, uint8_t buses, uint32_t logic_on_ms, PinReport *report);

#endif
