/* A chamber with thermal lag: its air, the water in that, and the rack that it warms and cools. */
#ifndef FIXTURE_FW_SIM_RACK_CLIMATE_H
#define FIXTURE_FW_SIM_RACK_CLIMATE_H

#include <stdbool.h>

#define ROOM_CELSIUS 23.0
#define ROOM_HUMIDITY 0.55
#define CHAMBER_TOLERANCE_K 3 /* how far a chamber may be from its set point, in kelvin */

typedef struct {
    double set_celsius, set_humidity; /* humidity is a share of 1, or NAN for none added */
    double air_celsius, load_celsius, vapour_hpa;
    double water_s; /* how long the modules will take to dry */
    bool door_open, runaway, slow, lost;
} Climate;

Climate climate_of_room(void);
/* For 10 s at most, unless it is steady. */
void climate_step(Climate *climate, double seconds);
bool climate_is_steady(const Climate *climate);
/* At a surface of that temperature. */
double climate_humidity(const Climate *climate, double celsius);

#endif
