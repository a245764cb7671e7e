/* What a specimen's glass makes of what it is sent: light, and current. */
#ifndef FIXTURE_FW_SIM_MODULE_GLASS_H
#define FIXTURE_FW_SIM_MODULE_GLASS_H

#include "fixture-fw/sim/module/specimen.h"

/* Gives the duty that the controller means for each pixel of a row. */
typedef struct {
    void (*read)(const void *user, int32_t row, float *duties);
    const void *user;
} Signal;

/* Writes each pixel's light, and returns the current while that row is scanned. Both are 1 for a
 * healthy row that is fully lit. */
double glass_row(const Specimen *specimen, Signal signal, int32_t row, float *light);

#endif
