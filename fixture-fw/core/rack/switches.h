/* A rack's switches, as a bit for each socket, and the cut that needs no main loop. */
#ifndef FIXTURE_FW_CORE_RACK_SWITCHES_H
#define FIXTURE_FW_CORE_RACK_SWITCHES_H

#include <stdbool.h>
#include <stdint.h>

#define NO_SOCKET 0xFF

void switches_reset(void);
/* The sockets whose logic supply is on. */
uint8_t switches_logic(void);
void switches_set_logic(uint8_t sockets, bool on);
/* Switches on only where the logic supply is. */
void switches_set_panel(uint8_t sockets, bool on);
/* Joins the module's lines to one socket, if its logic supply is on, or to NO_SOCKET. */
void switches_select(uint8_t socket);

/* Cuts each socket that is over a trip current, and every panel supply when the main loop hangs. */
void switches_tick(bool hung);
/* The sockets that have been cut for each of those since the last call. */
void switches_take_cuts(uint8_t *over, uint8_t *stalled);

#endif
