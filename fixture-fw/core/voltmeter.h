/* Measures the voltages of the test fixture's three rails, with the VBUS inputs of its monitors. */
#ifndef FIXTURE_FW_CORE_VOLTMETER_H
#define FIXTURE_FW_CORE_VOLTMETER_H

#include "fixture-fw/protocol/messages.h"

/* Returns whether the test fixture's first monitor answers, and disarms its alert. Ask this before
 * switching a relay, because a rack has other uses for those pins. */
bool voltmeter_is_fitted(void);

/* Waits for the regulators to settle, and reads those of the rails from `first` on. The
 * over-current alerts of these rails are blind meanwhile, so their outputs must be open. Returns
 * false if a monitor fails. */
bool voltmeter_regulators_mv(WireRail first, int32_t mv[WIRE_RAILS]);

/* Reads the three rails at the socket. Each is loaded by a monitor's 1 Mohm during this reading
 * only. Returns false if a monitor fails. */
bool voltmeter_socket_mv(int32_t mv[WIRE_RAILS]);

/* Reads one rail at the socket, which is quicker than reading all three. Returns false if the
 * monitor fails. */
bool voltmeter_rail_mv(WireRail rail, int32_t *mv);

#endif
