/* Checks a fixture's current ranges against its own test loads, and its empty socket for leakage.
 */
#ifndef STATION_UNIT_RANGE_CHECK_H
#define STATION_UNIT_RANGE_CHECK_H

#include "station/unit/rig.h"

/* A range that reads its test load within this share is sound. It is the check's own uncertainty,
 * from the error budget in docs/hardware.md. */
#define RANGES_SOUND_SHARE 0.01

/* Has the unpowered fixture read its test loads, and sets `off_share` to the error of the worst
 * range after calibration, or to 0 if all are sound. It fails if a range is too far off for
 * calibration to mend, or has moved since it was calibrated. After any other failure,
 * `off_share` is 0. Firmware without the check passes. */
bool range_check_run(Rig *rig, double *off_share, GError **error);

/* Feeds each rail of the empty socket in turn, and fails if one leaks more than the error budget
 * allows. With a module in the socket it fails, and the fixture's outcome is OUTCOME_OCCUPIED. */
bool range_check_leakage(Rig *rig, GError **error);
/* A quicker check of the same at a harmless voltage, for the start of a lot. It passes if the
 * socket is not empty. */
bool range_check_adapter(Rig *rig, GError **error);

#endif
