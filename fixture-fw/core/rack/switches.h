/* Sets the supply switches of a rack's sockets, and cuts them from the timer interrupt, so that the
 * protection does not depend on the main loop. Every set of sockets has a bit for each socket. */
#ifndef FIXTURE_FW_CORE_RACK_SWITCHES_H
#define FIXTURE_FW_CORE_RACK_SWITCHES_H

#include <stdbool.h>
#include <stdint.h>

#define NO_SOCKET 0xFF

/* Records that every switch is off and no socket is selected. It does not write to the ports, which
 * may belong to a board that is no rack. */
void switches_reset(void);

/* Returns the sockets whose logic supply is on. */
uint8_t switches_logic(void);

/* Switches the logic supply of those sockets. Switching it off also switches their panel supply off
 * and disconnects their bus. */
void switches_set_logic(uint8_t sockets, bool on);

/* Switches the panel supply of those sockets. It stays off where the logic supply is off. */
void switches_set_panel(uint8_t sockets, bool on);

/* Connects the bus to one socket, or with NO_SOCKET to none. The bus reaches the socket only while
 * its logic supply is on. */
void switches_select(uint8_t socket);

/* Cuts both supplies of each socket that is over a trip current. If `hung` is set, it also cuts
 * every panel supply. The timer interrupt calls it every millisecond. */
void switches_tick(bool hung);

/* Reports the sockets that switches_tick() has cut since the last call. `over` gets those that were
 * over a trip current, and `stalled` those that were on when the main loop hung. */
void switches_take_cuts(uint8_t *over, uint8_t *stalled);

#endif
