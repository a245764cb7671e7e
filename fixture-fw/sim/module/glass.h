/* Turns what the controller drives into the light and the current of a specimen's glass. */
#ifndef FIXTURE_FW_SIM_MODULE_GLASS_H
#define FIXTURE_FW_SIM_MODULE_GLASS_H

#include "fixture-fw/sim/module/specimen.h"

/* A source of the picture. `read` fills in the duty that is sent to each pixel of a row. */
typedef struct {
    void (*read)(const void *user, int32_t row, float *duties);
    const void *user;
    float dimming; /* The share by which the contrast setting lowers the current from its rating. */
    bool pumping;  /* The charge pump feeds the panel. */
} Signal;

/* Fills in the light of each pixel in a row, with the specimen's faults. Returns the current while
 * that row is scanned. Both are 1 on average for a healthy row that is fully lit, at any dimming,
 * so the caller scales them by the drive. */
double glass_row(const Specimen *specimen, Signal signal, int32_t row, float *light);

#endif
