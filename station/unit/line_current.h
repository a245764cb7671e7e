/* Finds missing and bridged lines without a camera, from the panel's supply current. The method and
 * its margins are in docs/pictures.md. */
#ifndef STATION_UNIT_LINE_CURRENT_H
#define STATION_UNIT_LINE_CURRENT_H

#include "station/unit/steps.h"

/* With the display on. Returns how far the worst group of lines lay from its expected current, as a
 * share of one line's. */
double line_current_check(Steps *steps, WireRail rail);

#endif
