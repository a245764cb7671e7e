/* Which of the controller's pins each row and column of the glass is bonded to. */
#ifndef FIXTURE_FW_SIM_MODULE_WIRING_H
#define FIXTURE_FW_SIM_MODULE_WIRING_H

#include "config/src/part.h"
#include "fixture-fw/sim/module/controller.h"

typedef struct {
    int32_t width, com[PART_MAX_HEIGHT], seg[PART_MAX_WIDTH];
    double drive[MODES]; /* controller_drive() under each mode's initialisation */
} Wiring;

/* The bonding under which the part's own initialisation gives an upright picture. */
Wiring wiring_of(const Part *part);

/* The duty of each pixel in a row as the viewer counts them. */
void wiring_read(const Wiring *wiring, const Controller *controller, int32_t row, float *duties);

#endif
