/* One module's true values: its part's typical figures, a seeded spread, and injected faults. */
#ifndef FIXTURE_FW_SIM_MODULE_SPECIMEN_H
#define FIXTURE_FW_SIM_MODULE_SPECIMEN_H

#include "config/part.h"

typedef struct {
    double truth[MEASURES]; /* currents with every pixel lit */
    bool empty, dead, vcc_short, dead_monitor;
} Specimen;

bool specimen_make(Specimen *specimen, const Part *part, const char *const *faults, GRand *chance,
                   GError **error);

#endif
