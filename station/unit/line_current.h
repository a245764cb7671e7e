/* Finds missing and bridged lines without a camera, from the panel's supply current. The method and
 * its margins are in docs/pictures.md. */
#ifndef STATION_UNIT_LINE_CURRENT_H
#define STATION_UNIT_LINE_CURRENT_H

#include "station/unit/steps.h"

/* Measures the current of the panel's rows and columns on `rail`, and adds each missing or bridged
 * line to the unit's findings. The display must be on. Trouble with the equipment goes into the
 * steps' failure. Returns how far the worst group of lines was from its expected current, as a
 * share of one line's current. */
double line_current_check(Steps *steps, WireRail rail);

#endif
