/* The simulated operator of `oledqc inspect`, and the checks of the option --sim-unit. Each of
 * `faults` is written K:FAULT, for unit K. The list ends in NULL, or is NULL. */
#ifndef STATION_SIM_SIM_UNITS_H
#define STATION_SIM_SIM_UNITS_H

#include "station/lot/inspection.h"

/* Has the bench try every fault of an inspection now, so that a typing error does not leave the lot
 * half done. The socket is left empty. Returns false with `error` set if the lot is not simulated,
 * a sample is beyond its sample size, or the bench refuses a fault. */
bool sim_check_lot_faults(Inspection *inspection, const char *const *faults, GError **error);

/* Has a bench of its own try every fault of a burn-in run of `pieces` units. K may also be *, for
 * every unit. Returns false with `error` set if the fixture is not simulated, a unit is not in the
 * run, or the bench refuses a fault. */
bool sim_check_run_faults(const Settings *settings, const Part *part, uint32_t pieces,
                          const char *const *faults, GError **error);

/* Returns whether the simulated operator gives up on a unit after that many retests in a row. */
bool sim_gives_up(uint32_t retests);

#endif
