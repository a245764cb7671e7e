/* One of a rack's sockets: powering its module, showing a picture, and reading it. Each leaves the
 * lines joined to no socket, and a failure to the caller. */
#ifndef FIXTURE_FW_CORE_RACK_SOCKET_H
#define FIXTURE_FW_CORE_RACK_SOCKET_H

#include "fixture-fw/protocol/messages.h"

/* Whether the multiplexer of the sockets' instruments answers. */
bool socket_probe(void);
/* Leaves the module initialised and cleared, with its display off. */
Outcome socket_up(const Setup *setup, uint8_t socket);
/* Writes every register and the picture afresh. A contrast of 0 is the initialisation's. */
Outcome socket_show(const Setup *setup, uint8_t socket, WireLoad load, uint8_t contrast);
/* Appends IDD and ICC in nA, and the light sensor's count of Y. */
Outcome socket_read(uint8_t socket, Frame *reply);
/* Appends a quick reading of each socket's ICC in nA: 0 unless it is in `sockets`, and -1 where its
 * monitor failed. */
void sockets_glance(uint8_t sockets, Frame *reply);
/* Takes a bit for each socket, and powers those down together, in order. */
void sockets_down(const Setup *setup, uint8_t sockets);

#endif
