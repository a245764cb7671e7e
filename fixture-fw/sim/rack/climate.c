#include "fixture-fw/sim/rack/climate.h"

#include <math.h>

/* Time constants in seconds. The air's is that of a chamber built for thermal shock. */
#define AIR_S 30.0
#define SLOW_AIR_S 600.0
#define LOAD_S 240.0
#define VAPOUR_S 180.0
#define DOOR_S 20.0
#define RUNAWAY_CELSIUS 150
#define FOG_HPA 30 /* above this, air that is cooled past saturation rains */
#define MAX_WATER_S 3600

/* Buck's equation. */
static double saturation_hpa(double celsius)
{
    return 6.1121 * exp((18.678 - celsius / 234.5) * celsius / (257.14 + celsius));
}

Climate climate_of_room(void)
{
    return (Climate){ROOM_CELSIUS, NAN, ROOM_CELSIUS, ROOM_CELSIUS,
                     .vapour_hpa = ROOM_HUMIDITY * saturation_hpa(ROOM_CELSIUS)};
}

static void approach(double *value, double goal, double seconds, double constant_s)
{
    *value = goal + (*value - goal) * exp(-seconds / constant_s);
}

void climate_step(Climate *c, double seconds)
{
    approach(&c->air_celsius, c->runaway ? RUNAWAY_CELSIUS : c->set_celsius, seconds,
             c->slow || c->runaway ? SLOW_AIR_S : AIR_S);
    approach(&c->load_celsius, c->air_celsius, seconds, LOAD_S);
    const double most_hpa = saturation_hpa(c->air_celsius);
    if (c->door_open)
        approach(&c->vapour_hpa, ROOM_HUMIDITY * saturation_hpa(ROOM_CELSIUS), seconds, DOOR_S);
    else if (!isnan(c->set_humidity))
        approach(&c->vapour_hpa, c->set_humidity * most_hpa, seconds, VAPOUR_S);
    const bool wetted = c->vapour_hpa > fmax(most_hpa, FOG_HPA) ||
                        (c->door_open ? c->vapour_hpa : fmin(c->vapour_hpa, most_hpa)) >
                            saturation_hpa(c->load_celsius);
    c->vapour_hpa = fmin(c->vapour_hpa, most_hpa);
    /* Frost stays. */
    if (wetted)
        c->water_s = fmin(MAX_WATER_S, c->water_s + 600 + seconds);
    else if (c->load_celsius > 0)
        c->water_s = fmax(0, c->water_s - seconds);
}

bool climate_is_steady(const Climate *c)
{
    return !c->door_open && !c->runaway && fabs(c->air_celsius - c->set_celsius) < 0.01 &&
           fabs(c->load_celsius - c->air_celsius) < 0.01 &&
           !(fabs(climate_humidity(c, c->air_celsius) - c->set_humidity) > 0.002);
}

double climate_humidity(const Climate *c, double celsius)
{
    return fmin(1, c->vapour_hpa / saturation_hpa(celsius));
}
