/* Runs a fixture that has a rack of sockets. It carries out the rack's requests, keeps its lease,
 * and latches a fault for each socket. The lease is the time for which the host has allowed the
 * sockets to stay powered. */
#ifndef FIXTURE_FW_CORE_RACK_RACK_H
#define FIXTURE_FW_CORE_RACK_RACK_H

#include "fixture-fw/protocol/messages.h"

/* Finds out whether this board is a rack, and sets the speed of the instruments' bus to suit. On a
 * rack it also resets the multiplexers and zeroes the DAC. Call it once, at the start. */
void rack_start(void);

/* Returns whether a rack's multiplexer answers now. It sets the speed of the instruments' bus again
 * by what it finds. */
bool rack_is_fitted(void);

/* Carries out MSG_LEASE, MSG_SOCKET_UP, MSG_SOCKET_SHOW, MSG_SOCKET_READ or MSG_SOCKETS_DOWN, and
 * appends the results to `reply`. A fault in a request for one socket powers that socket down, and
 * is latched for it. Returns the refusal, the socket's latched fault, or OUTCOME_OK. */
Outcome rack_run(const Frame *request, Frame *reply);

/* Does the rack's periodic work. Call it from the main loop. It latches the cuts that the tick has
 * made, and keeps the regulators trimmed. It powers the sockets down when the lease has run out,
 * the rack is too hot, the temperature cannot be read, or a supply is off its setting. */
void rack_poll(void);

#endif
