/* Tells which pins reach the chip, without any help from its logic. A CMOS input draws a little
 * charge from VDD at each edge, so a pin that is toggled at a few MHz raises the chip's current by
 * microamperes. An open pin does not.
 *
 * No datasheet promises that current. So the probe only names a pin after a bus has failed, and it
 * never decides whether a module is good. */
#ifndef FIXTURE_FW_CORE_TAIL_INPUT_PROBE_H
#define FIXTURE_FW_CORE_TAIL_INPUT_PROBE_H

#include "fixture-fw/protocol/tail.h"

/* Toggles each of `pins` in turn while the chip is held in reset, and sets *responding to those
 * that raised VDD's current. `pins` must not hold RES#, and no pin may be bridged or grounded. It
 * takes 100 ms, and 20 ms for each pin. It leaves RES# low. Returns false if the monitor fails. */
bool input_probe_run(PinSet pins, PinSet *responding);

#endif
