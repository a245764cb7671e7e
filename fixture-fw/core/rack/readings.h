/* Measures a rack's sockets. Each socket has a light sensor, a monitor for VDD and a monitor for
 * VCC. The monitors are on the module's side of the socket's switches. */
#ifndef FIXTURE_FW_CORE_RACK_READINGS_H
#define FIXTURE_FW_CORE_RACK_READINGS_H

#include "fixture-fw/protocol/messages.h"

/* A rack feeds two of the three rails. */
typedef enum {
    FEED_VDD,
    FEED_VCC,
    FEEDS
} SocketFeed;

/* Gives the WireRail of a SocketFeed. */
#define FEED_RAIL(feed) ((feed) == FEED_VDD ? WIRE_VDD : WIRE_VCC)

typedef struct {
    int32_t mv[FEEDS];      /* The voltage at the module. */
    int32_t drop_mv[FEEDS]; /* The drop from the regulator, calculated from the current. */
} SocketLevels;

/* Checks the identity of a socket's monitors, and sets their alerts to the setup's trip currents.
 * Returns false if an instrument failed. */
bool readings_arm(const Setup *setup, uint8_t socket);

/* Measures a socket's voltages, which takes about 10 ms. Its alerts keep working during that time.
 * Returns false if an instrument failed. */
bool readings_levels(uint8_t socket, SocketLevels *levels);

/* Appends a socket's IDD and ICC in nA to `reply`, and then the light sensor's count of Y. Returns
 * false, and appends nothing, if an instrument failed. */
bool readings_full(uint8_t socket, Frame *reply);

/* Appends a quick reading of ICC in nA for every socket to `reply`. `sockets` has a bit for each
 * socket to measure. The value is 0 for the other sockets, and -1 where a monitor failed. */
void readings_quick_icc(uint8_t sockets, Frame *reply);

#endif
