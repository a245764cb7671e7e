/* Checks a fixture's current ranges against its own test loads, and its socket for leakage. */
#ifndef STATION_UNIT_RANGE_CHECK_H
#define STATION_UNIT_RANGE_CHECK_H

#include "station/unit/rig.h"

/* A range that reads its test load within this share is in tolerance. It is the check's own
 * uncertainty, from the error budget in docs/hardware.md. */
#define RANGES_TOLERANCE_SHARE 0.01

/* Has the unpowered fixture read its test loads. Sets `off_share` to the error of the worst range
 * after calibration, or to 0 if all are in tolerance. Returns false with `error` set if a range is
 * too far off to be calibrated, or has moved since its calibration. If it fails for any other
 * reason, `off_share` is 0. Firmware that lacks the check passes. */
bool range_check_run(Rig *rig, double *off_share, GError **error);

/* Feeds each rail of the empty socket in turn. Returns false with `error` set if one leaks more
 * than the error budget allows, or if the fixture fails. It also fails with a module in the socket,
 * and the fixture's outcome is then OUTCOME_OCCUPIED. */
bool range_check_leakage(Rig *rig, GError **error);

/* Checks the socket for leakage quickly and at a harmless voltage, for the start of a lot. Returns
 * false with `error` set if the socket leaks or is shorted, or if the line to the fixture fails. It
 * passes if a module is seated or the fixture reports a fault, which the unit's test will show. */
bool range_check_adapter(Rig *rig, GError **error);

#endif
