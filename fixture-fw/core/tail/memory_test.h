/* Tests the part of the display RAM that the glass shows, with a march test. Each byte gets a
 * pattern that depends on its address, and then that pattern's inverse. So every bit must hold both
 * levels, and two addresses that reach one cell spoil each other. */
#ifndef FIXTURE_FW_CORE_TAIL_MEMORY_TEST_H
#define FIXTURE_FW_CORE_TAIL_MEMORY_TEST_H

#include "fixture-fw/protocol/tail.h"

/* Tests the RAM over the fastest of `buses` that can read it, and overwrites `report`. The pins
 * must be known to be good, and the panel must have no supply. It resets the controller before and
 * after, and leaves that bus open. */
void memory_test_run(const Setup *setup, uint8_t buses, MemoryReport *report);

#endif
