/* The three supplies: their DAC, their switches, and the cut that needs no main loop. */
#ifndef FIXTURE_FW_CORE_RAILS_H
#define FIXTURE_FW_CORE_RAILS_H

#include "fixture-fw/protocol/messages.h"

/* Opens every switch and forgets any trip. */
void rails_reset(void);
/* The most that the fixture can put on a rail. */
uint16_t rails_ceiling_mv(WireRail rail);
bool rails_set_mv(WireRail rail, uint16_t mv);
/* Whether a regulator that reads `mv` is at its setting. */
bool rails_near(int32_t mv, int32_t want_mv);
/* Closes or opens SWITCH_* bits. Those that a trip opened stay open. */
void rails_switch(uint8_t bits, bool closed);
/* Sets or clears bits of PORT_AUX. */
void rails_aux(uint8_t bits, bool high);

/* Cuts the panel supplies on any alert or when the main loop hangs, and VDD on its own alert. */
void rails_tick(void);
/* What made rails_tick() cut, or OUTCOME_OK. */
Outcome rails_tripped(WireRail *rail);

/* Once a tick: true at the moment when the main loop counts as hung. */
bool rails_hung(void);
/* Tells rails_hung() and the watchdog that the main loop is alive. */
void rails_alive(void);
/* Waits at least `ms`, staying alive. */
void rails_wait_ms(uint16_t ms);

#endif
