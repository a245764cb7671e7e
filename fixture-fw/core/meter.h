/* Currents and voltages through two INA228s a rail: a coarse one, which also guards the rail, and a
 * fine one whose shunt is bypassed at other times. False means that a monitor failed. */
#ifndef FIXTURE_FW_CORE_METER_H
#define FIXTURE_FW_CORE_METER_H

#include "fixture-fw/protocol/messages.h"

/* Identifies and zeroes the monitors and arms the alerts. Every output must be open. */
bool meter_start(const Setup *setup);
bool meter_current_na(WireRail rail, int32_t *na);
/* On the regulator's side. The rail is unguarded meanwhile, so its output must be open. */
bool meter_supply_mv(WireRail rail, int32_t *mv);
/* On the module's side, which carries the VBUS pin's 1 Mohm for this reading only. */
bool meter_module_mv(WireRail rail, int32_t *mv);

#endif
