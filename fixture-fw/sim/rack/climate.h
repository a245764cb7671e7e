/* A model of a climatic chamber: its air, the water in that air, and the rack, which lags behind
 * it. */
#ifndef FIXTURE_FW_SIM_RACK_CLIMATE_H
#define FIXTURE_FW_SIM_RACK_CLIMATE_H

#include <stdbool.h>

#define ROOM_CELSIUS 23.0
#define ROOM_HUMIDITY 0.55
/* A chamber may be this far from its set point. */
#define CHAMBER_TOLERANCE_K 3

typedef struct {
    /* The set points. The humidity is from 0 to 1, or NAN if no water is added. */
    double set_celsius, set_humidity;
    double air_celsius, load_celsius, vapour_hpa; /* The load is the rack and its modules. */
    double water_s; /* The time that the modules will take to dry. It is 0 when they have no dew. */
    /* These are the faults that a test can set. In a runaway the heater is stuck on. A lost chamber
     * does not answer its host. */
    bool door_open, runaway, slow, lost;
} Climate;

/* Returns a steady climate at the room's temperature and humidity. */
Climate climate_of_room(void);

/* Advances the climate. A step may last 10 s at most, unless the climate is steady. */
void climate_step(Climate *climate, double seconds);

/* Returns whether the air and the load have reached the set points, and will stay there. */
bool climate_is_steady(const Climate *climate);

/* Returns the relative humidity, from 0 to 1, at a surface of that temperature. */
double climate_humidity(const Climate *climate, double celsius);

#endif
