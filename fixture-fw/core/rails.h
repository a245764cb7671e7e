/* The three supply rails: their regulators, their relays, and the trip that cuts them from the
 * tick, without help from the main loop. */
#ifndef FIXTURE_FW_CORE_RAILS_H
#define FIXTURE_FW_CORE_RAILS_H

#include "fixture-fw/core/timing.h"
#include "fixture-fw/protocol/messages.h"

/* The longest that a relay takes to close or to open, and that a regulator takes to settle. */
#define RAILS_RELAY_US 500
/* rails_bleed_blind() has finished after this time. */
#define RAILS_BLIND_BLEED_MS 10

/* Opens every switch, clears PORT_AUX, and forgets any trip. The DAC keeps its settings. */
void rails_reset(void);

/* Returns the highest voltage that the fixture can put on a rail. */
uint16_t rails_ceiling_mv(WireRail rail);

/* Returns the voltage that one count of the DAC gives on a rail. */
uint8_t rails_step_mv(WireRail rail);

/* Sets a regulator to `mv`, or to its ceiling, with no correction for the DAC's error. Returns
 * false if the DAC does not answer. */
bool rails_set_mv(WireRail rail, uint16_t mv);

/* Returns whether a regulator that reads `mv` is as near to its setting as the DAC's datasheet
 * promises. */
bool rails_is_near_setting(int32_t mv, int32_t want_mv);

/* Closes or opens the switches of these SWITCH_* bits. A switch that a trip has opened stays open
 * until rails_reset(). */
void rails_switch(uint8_t bits, bool closed);

/* Returns whether any of these SWITCH_* bits is closed. */
bool rails_closed(uint8_t bits);

/* Closes these BLEEDER() bits, and opens the other bleeders. */
void rails_bleed(uint8_t bleeders);

/* Starts to bleed VBAT and VCC to about VDD, for when their voltages cannot be read. It returns at
 * once, and the tick opens each bleeder after a fixed time. */
void rails_bleed_blind(void);

/* Sets or clears these bits of PORT_AUX. */
void rails_aux(uint8_t bits, bool high);

/* Does the rails' work in the tick. It cuts VBAT and VCC on the alert of any closed rail, or when
 * the main loop hangs. On VDD's alert it opens every switch. */
void rails_tick(void);

/* Makes the tick ignore these METERS_ALERT() bits, and no others. The caller must then
 * watch them. */
void rails_ignore_alert(uint8_t alerts);

/* Cuts the supplies as the tick would for that rail's alert. */
void rails_trip(WireRail rail);

/* Returns the cause of the first trip since rails_reset(), and sets *rail to its rail. The cause is
 * OUTCOME_OVER_CURRENT or OUTCOME_WATCHDOG, or OUTCOME_OK if there has been no trip. */
Outcome rails_tripped(WireRail *rail);

#endif
