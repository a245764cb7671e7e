/* A station with a webcam: the real v4l2src over tests/support/preload/file_as_uvc.c, looking at a
 * module on the emulated fixture at the far end of a serial cable. */
#ifndef TESTS_SUPPORT_WEBCAM_H
#define TESTS_SUPPORT_WEBCAM_H

#include "tests/support/run.h"

#define WEBCAM_PART "GDOA0069W"

typedef struct {
    const char *device; /* The key file that describes the stand-in camera. */
    const char *scene;  /* The picture file that it looks at. */
    const char *home;   /* XDG_DATA_HOME, where `camera check` keeps what it measures. */
    const char *input;  /* What the operator types. With NULL, it is Enter for every question. */
} Webcam;

/* Makes a camera that frames WEBCAM_PART, with 30, 15 and 5 frames a second. `description` is more
 * text for its key file, starting inside [camera]. */
Webcam webcam_new(const char *description);

/* Runs oledqc on a module with `faults`, which have spaces between them. `camera_ini` is the
 * [camera] section, in which DEVICE stands for the device's path; NULL gives a plain v4l2src.
 * `command` is the arguments with spaces between them, without --part, --json and --config. The
 * bench's referee must have no complaint afterwards. The caller frees the result. */
Run *webcam_run(const Webcam *webcam, const char *faults, const char *camera_ini,
                const char *command);

/* Returns the value at which a control has been left. It must have been written. */
int webcam_control(const Webcam *webcam, const char *name);

#endif
