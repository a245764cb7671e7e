/* The module's light, from an OPT4048 where one is fitted. */
#ifndef FIXTURE_FW_CORE_LIGHT_H
#define FIXTURE_FW_CORE_LIGHT_H

#include "fixture-fw/protocol/messages.h"

/* The counts of the X, Y and Z channels. OUTCOME_NOT_FITTED without a sensor; OUTCOME_INSTRUMENT
 * when it is overloaded, late, or fails its CRC. */
Outcome light_read(uint32_t counts[3]);

#endif
