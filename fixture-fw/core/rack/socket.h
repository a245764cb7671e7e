/* Powers, drives and measures the module in one socket of a rack. Each function leaves the bus
 * connected to no socket. After a fault, the caller must power the socket down. */
#ifndef FIXTURE_FW_CORE_RACK_SOCKET_H
#define FIXTURE_FW_CORE_RACK_SOCKET_H

#include "fixture-fw/protocol/messages.h"

/* Powers a discharged socket from the running regulators. The module is left initialised and
 * cleared, with its display off. Returns OUTCOME_INSTRUMENT if a monitor fails, and OUTCOME_SUPPLY
 * if a voltage does not reach the socket. Otherwise it fails as bus_write() does. */
Outcome socket_up(const Setup *setup, uint8_t socket);

/* Writes every register and the picture again, switches the display on, and waits until it is lit.
 * A `contrast` of 0 keeps that of the initialisation. It fails as bus_write() does. */
Outcome socket_show(const Setup *setup, uint8_t socket, WireLoad load, uint8_t contrast);

/* Corrects the supplies for this socket's current, and appends what readings_full() does. Returns
 * OUTCOME_INSTRUMENT if an instrument fails, and OUTCOME_SUPPLY if a supply is off its setting. */
Outcome socket_read(const Setup *setup, uint8_t socket, Frame *reply);

/* Switches the module's display off. It does not report a module that fails to answer. */
void socket_display_off(const Setup *setup, uint8_t socket);

#endif
