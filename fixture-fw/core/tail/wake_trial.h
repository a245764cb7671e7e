/* Tries an SPI bus on a module whose RAM cannot be read. The answer comes through VDD's current,
 * which rises when the controller obeys the command to switch its display on. The panel has no
 * supply yet, so it stays dark. */
#ifndef FIXTURE_FW_CORE_TAIL_WAKE_TRIAL_H
#define FIXTURE_FW_CORE_TAIL_WAKE_TRIAL_H

#include "fixture-fw/protocol/tail.h"

/* Sends that command in each way that must not wake the controller, and then in the right way. It
 * adds to *open the pin that should have kept it asleep and did not, and sets *works if it woke in
 * the end. `bus` must be open. It takes 50 ms, and up to 100 ms more if the controller was awake
 * before. Returns false if the monitor fails. */
bool wake_trial_run(WireBus bus, uint16_t reset_us, PinSet *open, bool *works);

/* Tells the trial that the controller has just been powered, and so has not been awake. */
void wake_trial_begin(void);

#endif
