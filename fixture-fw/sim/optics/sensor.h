/* The light that reaches the OPT4048 from the module and from the room. */
#ifndef FIXTURE_FW_SIM_OPTICS_SENSOR_H
#define FIXTURE_FW_SIM_OPTICS_SENSOR_H

#include "config/src/part.h"
#include "fixture-fw/sim/instruments/opt4048.h"

/* Advances the sensor by `ns` in the light of the chosen module. With `room_light`, the light that
 * leaks through the lid is added. It does nothing unless the sensor is converting. */
void sensor_step(Opt4048 *chip, uint32_t ns, bool room_light);

/* Sets `per_count` to the cd/m2 of X, Y and Z that one count stands for. That is what a colorimeter
 * would find with a module of the part's nominal colour. It tells nothing about the module in the
 * socket. */
void sensor_calibrate(const Part *part, double per_count[3]);

#endif
