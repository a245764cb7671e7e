#include "fixture-fw/sim/rack/climate.h"

#include <math.h>

/* Time constants in seconds. The air's is that of a chamber built for thermal shock. */
#define AIR_S 30.0
#define SLOW_AIR_S 600.0
#define LOAD_S 240.0
#define VAPOUR_S 180.0
#define DOOR_S 20.0
#define RUNAWAY_CELSIUS 150
/* With more vapour than this, air that is cooled past saturation rains on the modules. */
#define FOG_HPA 30
#define WETTING_S 600 /* Each step with condensation adds this to the drying time. */
#define MAX_WATER_S 3600
#define STEADY_K 0.01
#define STEADY_HUMIDITY 0.002

/* Returns the saturation pressure of water vapour, by Buck's equation. */
static double saturation_hpa(double celsius)
{
    return 6.1121 * exp((18.678 - celsius / 234.5) * celsius / (257.14 + celsius));
}

Climate climate_of_room(void)
{
    return (Climate){.set_celsius = ROOM_CELSIUS,
                     .set_humidity = NAN,
                     .air_celsius = ROOM_CELSIUS,
                     .load_celsius = ROOM_CELSIUS,
                     .vapour_hpa = ROOM_HUMIDITY * saturation_hpa(ROOM_CELSIUS)};
}

static void approach(double *value, double goal, double seconds, double constant_s)
{
    *value = goal + (*value - goal) * exp(-seconds / constant_s);
}

void climate_step(Climate *climate, double seconds)
{
    approach(&climate->air_celsius, climate->runaway ? RUNAWAY_CELSIUS : climate->set_celsius,
             seconds, climate->slow || climate->runaway ? SLOW_AIR_S : AIR_S);
    approach(&climate->load_celsius, climate->air_celsius, seconds, LOAD_S);
    const double saturated_hpa = saturation_hpa(climate->air_celsius);
    if (climate->door_open)
        approach(&climate->vapour_hpa, ROOM_HUMIDITY * saturation_hpa(ROOM_CELSIUS), seconds,
                 DOOR_S);
    else if (!isnan(climate->set_humidity))
        approach(&climate->vapour_hpa, climate->set_humidity * saturated_hpa, seconds, VAPOUR_S);
    const bool rains = climate->vapour_hpa > fmax(saturated_hpa, FOG_HPA);
    /* Through an open door, the room's air reaches the modules before the chamber has dried it. */
    const double at_load_hpa =
        climate->door_open ? climate->vapour_hpa : fmin(climate->vapour_hpa, saturated_hpa);
    const bool wetted = rains || at_load_hpa > saturation_hpa(climate->load_celsius);
    climate->vapour_hpa = fmin(climate->vapour_hpa, saturated_hpa);
    /* Frost does not dry, so the water goes only above 0 C. */
    if (wetted)
        climate->water_s = fmin(MAX_WATER_S, climate->water_s + WETTING_S + seconds);
    else if (climate->load_celsius > 0)
        climate->water_s = fmax(0, climate->water_s - seconds);
}

bool climate_is_steady(const Climate *climate)
{
    if (climate->door_open || climate->runaway)
        return false;
    if (!isnan(climate->set_humidity) && fabs(climate_humidity(climate, climate->air_celsius) -
                                              climate->set_humidity) > STEADY_HUMIDITY)
        return false;
    return fabs(climate->air_celsius - climate->set_celsius) < STEADY_K &&
           fabs(climate->load_celsius - climate->air_celsius) < STEADY_K;
}

double climate_humidity(const Climate *climate, double celsius)
{
    return fmin(1, climate->vapour_hpa / saturation_hpa(celsius));
}
