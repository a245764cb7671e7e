/* Feeds a load that is not a module, to check or to calibrate the fixture. */
#ifndef STATION_UNIT_TEST_LOAD_H
#define STATION_UNIT_TEST_LOAD_H

#include "station/unit/rig.h"

/* Opens the rig if it is closed, and feeds a load on that rail: VCC at 9 V, or another rail at 3 V.
 * The fixture switches off after 3 s without test_load_keep_alive(). Returns false with `error` set
 * if the fixture fails, or if a module is in the socket. */
bool test_load_feed(Rig *rig, WireRail rail, GError **error);

/* Feeds a load on that rail at 1.5 V, which cannot harm a module that is seated meanwhile. It opens
 * the rig and fails as test_load_feed() does. */
bool test_load_feed_safely(Rig *rig, WireRail rail, GError **error);

/* Keeps the fixture feeding the load. Returns false with `error` set if the fixture fails. */
bool test_load_keep_alive(Rig *rig, GError **error);

#endif
