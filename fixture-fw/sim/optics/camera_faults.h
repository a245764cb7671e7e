/* The bench's faults that belong to its camera and not to the module. See docs/bench.md. */
#ifndef FIXTURE_FW_SIM_OPTICS_CAMERA_FAULTS_H
#define FIXTURE_FW_SIM_OPTICS_CAMERA_FAULTS_H

#include "fixture-fw/sim/optics/camera_tone.h"

#include <glib.h>

typedef struct {
    double exposure; /* The exposure is this many times the right one. */
    double frame_hz; /* The rate of a free-running camera, or 0 for one that shoots at once. */
    Tone tone;
} CameraFaults;

/* Reads the camera's faults out of `faults`, which ends in NULL. Returns the other faults as a list
 * that the caller frees, or NULL with `error` set when one of the camera's has a bad value. */
GStrv camera_faults_take(const char *const *faults, CameraFaults *camera, GError **error);

#endif
