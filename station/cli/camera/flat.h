/* oledqc camera flat: measures the lens's shading on a good module. */
#ifndef STATION_CLI_CAMERA_FLAT_H
#define STATION_CLI_CAMERA_FLAT_H

#include "station/cli/cli.h"
#include "station/unit/rig.h"

/* Photographs the seated module, writes the flat field to `path`, and prints the line for
 * station.ini. Returns the exit status, after printing the cause of any failure. A module that has
 * defects gives CLI_NO_VERDICT. */
CliStatus camera_write_flat(Rig *rig, const char *path, bool as_json);

#endif
