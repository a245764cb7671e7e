/* Measures the current of each rail, in nanoamperes. A rail has two INA228s. The coarse one also
 * guards it against over-current. The fine one has a larger shunt, which is bypassed except during
 * a reading. */
#ifndef FIXTURE_FW_CORE_METER_H
#define FIXTURE_FW_CORE_METER_H

#include "fixture-fw/protocol/messages.h"

/* The current in one rail's test load, by Ohm's law and as each range reads it. */
typedef struct {
    int32_t true_na, coarse_na, fine_na;
} RangeCheck;

/* The result of meter_currents(). */
typedef struct {
    int32_t na[WIRE_RAILS];
    uint8_t fine; /* It has the bit 1 << rail for each current that came from the fine range. */
} Currents;

/* Discards the monitors' zero readings, so that they are taken again before the next use. */
void meter_discard_zero(void);

/* Starts the conversions for the zero readings, so that the next meter_start() need not wait for
 * them. Every output must be open. After a failure here, meter_start() starts them again. */
void meter_begin_zero(void);

/* Takes the zero readings unless they are less than 10 s old, and arms each alert at its trip
 * current. Every output must be open. Returns false if a monitor fails. */
bool meter_start(const Setup *setup);

/* Arms one rail's alert at its trip current. That rail's output must be open. Returns false if the
 * monitor fails. */
bool meter_arm(const Setup *setup, WireRail rail);

/* Takes new zero readings. Returns whether every monitor works and reads nearly 0. Every output
 * must be open. */
bool meter_zeros_are_small(void);

/* Returns whether a rail's alert fires under the lowest limit, and is quiet under no limit. It
 * leaves the alert disarmed, so every output must be open. */
bool meter_alert_works(WireRail rail);

/* Powers the test loads, reads them in both ranges, and sets the regulators back to 0. Every output
 * must be open. Returns false if a monitor, an alert or the DAC fails. */
bool meter_check_ranges(RangeCheck checks[WIRE_RAILS]);

/* Measures the currents of the rails whose bit 1 << rail is in `rails`, all in the same time. Each
 * is in the fine range if it fits. Returns false if a monitor or the DAC fails, or if the two
 * ranges of a rail disagree. */
bool meter_currents(uint8_t rails, Currents *currents);

/* Measures the pulsed current of a few lit lines, over several scans. It uses the coarse range,
 * since the fine shunt's drop would dim them. Returns false if the monitor fails. */
bool meter_long_na(WireRail rail, int32_t *na);

/* Takes a quick reading in the coarse range, in about 5 ms. Returns false if the monitor fails. */
bool meter_quick_na(WireRail rail, int32_t *na);

/* Takes PROTOCOL_RIPPLE_READINGS quick readings in a row, and gives the lowest and the highest.
 * Returns false if the monitor fails. */
bool meter_ripple_na(WireRail rail, int32_t *min_na, int32_t *max_na);

#endif
