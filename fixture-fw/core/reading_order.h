/* Takes several readings while the host does something else, such as taking a photograph. The
 * light sensor and the monitors convert at the same time. */
#ifndef FIXTURE_FW_CORE_READING_ORDER_H
#define FIXTURE_FW_CORE_READING_ORDER_H

#include "fixture-fw/protocol/messages.h"

/* Runs MSG_START_READINGS. It starts the light sensor, and leaves the other readings for
 * reading_order_take_due(). Returns OUTCOME_MALFORMED for a payload that is no ReadingOrder, and
 * OUTCOME_WRONG_STATE if it names a rail while the socket is off. The light sensor can give
 * OUTCOME_NOT_FITTED. After a fault it powers down, and returns the latched fault. */
Outcome reading_order_start(const Frame *request, Frame *reply);

/* Takes the electrical readings of a new order, and otherwise does nothing. Call it after each
 * reply has been sent. After a fault it powers down, and latches that fault. */
void reading_order_take_due(void);

/* Runs MSG_READINGS. It waits for the light sensor, and appends the results of the order. Returns
 * OUTCOME_WRONG_STATE if no order is open, or the fault that is latched. */
Outcome reading_order_collect(const Frame *request, Frame *reply);

#endif
