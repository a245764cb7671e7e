/* A rig whose fixture is the bench in the test's own process. The station takes it for a real
 * fixture and never hears the referee, so a test can judge the verdict and the complaint apart.
 * There is one a process. */
#ifndef TESTS_SUPPORT_DIRECT_H
#define TESTS_SUPPORT_DIRECT_H

#include "station/unit/rig.h"

typedef enum {
    DIRECT_HOST_BUILD,
    DIRECT_IMAGE
} DirectFirmware;

/* Opens `rig` on a new fixture, with a calibrated light sensor and no camera. A process keeps to
 * the firmware that it chose first. */
void direct_open(Rig *rig, const Part *part, DirectFirmware firmware);
/* Gives the rig the bench's camera. */
void direct_add_camera(Rig *rig);
/* Seats a module. `faults` has spaces between them. */
void direct_load(uint32_t seed, const char *faults);
/* Resets the processor, and waits until the firmware answers again. */
void direct_reset(Rig *rig);

#endif
