/* oledqc camera check: judges the camera on a good module, and measures its response. */
#ifndef STATION_CLI_CAMERA_CHECK_H
#define STATION_CLI_CAMERA_CHECK_H

#include "station/cli/cli.h"
#include "station/unit/rig.h"

/* Measures and keeps the response, and then prints `rounds` reports on the camera. Returns CLI_OK
 * when the last one finds it ready, CLI_FAIL when not, and another status after an error. */
CliStatus camera_check(Rig *rig, int rounds, bool as_json);

#endif
