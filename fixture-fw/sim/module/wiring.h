/* Says to which of the controller's pins each row and each column of the glass is bonded. */
#ifndef FIXTURE_FW_SIM_MODULE_WIRING_H
#define FIXTURE_FW_SIM_MODULE_WIRING_H

#include "config/src/part.h"
#include "fixture-fw/sim/module/controller.h"

typedef struct {
    int32_t width;
    int32_t com[PART_MAX_HEIGHT]; /* The COM pin of each row, or -1 if it has none. */
    int32_t seg[PART_MAX_WIDTH];  /* The SEG pin of each column, on the part's own controller. */
    double drive[MODES];          /* The controller_drive() that each mode's initialisation sets. */
} Wiring;

/* Returns the model of the controller that the part file names. It aborts if the bench has none. */
const ControllerModel *wiring_model_of(const Part *part);

/* Returns the bonding with which the part's own initialisation gives an upright picture. The
 * referee hears of any command in it that the controller lacks. */
Wiring wiring_of(const Part *part);

/* Fills in the duty of each pixel in one row. Rows and columns count from the viewer's top left. */
void wiring_read(const Wiring *wiring, const Controller *controller, int32_t row, float *duties);

#endif
