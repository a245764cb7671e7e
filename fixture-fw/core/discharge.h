/* Empties the socket's capacitors through the bleeders. */
#ifndef FIXTURE_FW_CORE_DISCHARGE_H
#define FIXTURE_FW_CORE_DISCHARGE_H

#include "fixture-fw/protocol/messages.h"

/* Brings VBAT and VCC down to about VDD, and no further. Their outputs must be open, and VDD must
 * still be on. Returns OUTCOME_OK, or OUTCOME_CHARGED with the rail in `culprit` if one stays up.
 * If a monitor fails, it bleeds for a fixed time and returns OUTCOME_INSTRUMENT. */
Outcome discharge_to_vdd(uint16_t vdd_mv, WireRail *culprit);

/* Proves that every rail is below 0.2 V. Every output must be open. If `charged` is true it bleeds
 * them first, and otherwise only if a reading shows the need. Returns OUTCOME_OK, or
 * OUTCOME_CHARGED with the rail in `culprit` if one stays up. If a monitor fails, it bleeds for a
 * fixed time and returns OUTCOME_INSTRUMENT. */
Outcome discharge_socket(bool charged, WireRail *culprit);

#endif
