/* Switches a rack's two I2C multiplexers. One serves the sockets' monitors. The other is on the
 * carrier, and serves their light sensors. A channel is connected only while it is in use, so a
 * chip that holds SDA low affects no other socket. */
#ifndef FIXTURE_FW_CORE_RACK_CHANNELS_H
#define FIXTURE_FW_CORE_RACK_CHANNELS_H

#include "fixture-fw/protocol/messages.h"

/* Resets the multiplexers, and addresses the one for the monitors. Returns OUTCOME_OK on a rack,
 * and OUTCOME_NO_ACK on another board. OUTCOME_BUS_STUCK means that the board is not known. */
Outcome channels_probe(void);

/* Returns whether the carrier's multiplexer answers. The tray probe has none. */
bool channels_have_carrier(void);

/* Connects a socket's monitors to the bus. Returns false if the multiplexer does not answer. Call
 * channels_release() afterwards in either case. */
bool channels_connect_monitors(uint8_t socket);

/* Connects a socket's light sensor to the bus. Returns false if the multiplexer does not answer.
 * Call channels_release() afterwards in either case. */
bool channels_connect_light(uint8_t socket);

/* Disconnects every channel through the RESET line, which works even while SDA is held low. */
void channels_release(void);

#endif
