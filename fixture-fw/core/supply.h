/* Holds each rail at its setting. The DAC may be 3 % off, and the shunts and relays drop up to 2 %,
 * so the monitors' readings are used to correct both. */
#ifndef FIXTURE_FW_CORE_SUPPLY_H
#define FIXTURE_FW_CORE_SUPPLY_H

#include "fixture-fw/protocol/messages.h"

/* This voltage harms no module, even behind a welded output relay. */
#define SUPPLY_SAFE_MV 1500
/* The highest resistance of a rail's coarse shunt, two relays and contacts together. */
#define SUPPLY_PATH_OHMS 5

/* Sets every regulator to `mv`, with no correction. Returns false if the DAC fails. */
bool supply_set_all(uint16_t mv);

/* Finds the DAC's setting for each rail of `setup` from `first` on, and leaves their regulators at
 * 0. The outputs of those rails must be open. Returns OUTCOME_OK, OUTCOME_INSTRUMENT if a monitor
 * or the DAC fails, or OUTCOME_SUPPLY with the rail in `culprit` if a regulator does not reach its
 * setting. */
Outcome supply_trim(const Setup *setup, WireRail first, WireRail *culprit);

/* Returns whether a rail can go to its voltage in `setup` without a new trim. That voltage must be
 * near the present target, and well below the absolute maximum. */
bool supply_can_retarget(const Setup *setup, WireRail rail);

/* Gives a rail its voltage in `setup` as the new target. It does not move the regulator. */
void supply_retarget(const Setup *setup, WireRail rail);

/* Returns the voltage that the last supply_trim() chose for a rail, or 0 for a rail that stays off.
 * It is a little below the setup's voltage if that is at the module's absolute maximum. */
int32_t supply_target_mv(WireRail rail);

/* Returns by how much two monitors' readings of about `mv` may differ. */
int32_t supply_slack_mv(int32_t mv);

/* Sets a trimmed rail to `mv`, or to its target if that is lower. Returns false if the
 * DAC fails. */
bool supply_set_mv(WireRail rail, uint16_t mv);

/* Raises each regulator whose output is closed, until the module has its target under the present
 * load. It does nothing if that was done since the last supply_relax(). No regulator goes above its
 * rail's absolute maximum, so the module is safe if the load drops. Returns false if a monitor or
 * the DAC fails. */
bool supply_hold(void);

/* Undoes supply_hold(). Call it before the load changes. Returns false if the DAC fails. */
bool supply_relax(void);

/* Raises a regulator by `mv` for the fine shunt's drop, but not above the rail's absolute maximum.
 * An `mv` of 0 undoes that. Returns false if the DAC fails. */
bool supply_add_mv(WireRail rail, uint16_t mv);

#endif
