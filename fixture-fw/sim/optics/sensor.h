/* The light that reaches the OPT4048 from the module and from the room. */
#ifndef FIXTURE_FW_SIM_OPTICS_SENSOR_H
#define FIXTURE_FW_SIM_OPTICS_SENSOR_H

#include "config/src/part.h"
#include "fixture-fw/sim/instruments/opt4048.h"

void sensor_step(Opt4048 *chip, uint32_t ns, bool room_light);

/* The cd/m2 of X, Y and Z that one count stands for, as a colorimeter would find with a module of
 * the part's nominal colour. It says nothing of the unit in the socket. */
void sensor_calibrate(const Part *part, double per_count[3]);

#endif
