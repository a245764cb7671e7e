/* A rig whose fixture is the bench in the test's own process. The station takes it for a real
 * fixture, and never hears the referee. So a test can check the verdict and the complaint
 * separately. Each process has one. A failure in any of these functions fails the test. */
#ifndef TESTS_SUPPORT_DIRECT_H
#define TESTS_SUPPORT_DIRECT_H

#include "station/unit/rig.h"

typedef enum {
    DIRECT_HOST_BUILD,
    DIRECT_IMAGE
} DirectFirmware;

/* Opens `rig` on a new fixture, with a calibrated light sensor and no camera. The caller clears the
 * rig. A process keeps the firmware that it chose first. */
void direct_open(Rig *rig, const Part *part, DirectFirmware firmware);

/* Gives the rig the bench's camera. */
void direct_add_camera(Rig *rig);

/* Seats a new module. `faults` has spaces between the faults, and is "" for a good module. */
void direct_load(uint32_t seed, const char *faults);

/* Resets the processor, and starts a new session. */
void direct_reset(Rig *rig);

#endif
