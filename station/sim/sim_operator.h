/* The virtual bench's clock, operator and referee for burn-in runs. */
#ifndef STATION_SIM_SIM_OPERATOR_H
#define STATION_SIM_SIM_OPERATOR_H

#include "config/src/settings.h"
#include "station/burnin/simulation.h"

/* Returns the Simulation that a scheduler with those settings needs, or NULL if the settings name a
 * real fixture. The result is constant and is not freed. */
const Simulation *sim_operator_simulation(const Settings *settings);

#endif
