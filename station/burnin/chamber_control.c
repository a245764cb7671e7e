#include "station/burnin/chamber_control.h"

#include <math.h>

#define ENTRY_CELSIUS 0.5
#define ENTRY_HUMIDITY 0.01
#define DRY_BELOW 0.85        /* relative humidity at the sockets */
#define DRYING_HUMIDITY 0.3   /* which any chamber with humidity can reach */
#define DAMP_ABOVE_CELSIUS 20 /* a dew point that the room would not stand */
#define STEP_CELSIUS 5
#define RUNAWAY_CELSIUS 2 /* beyond the tolerance */
/* The rack's SHT31 is within 2 % RH when new, and comes to read 3 % more in damp heat. */
#define SENSOR_READS_LOW 0.02
#define SENSOR_READS_HIGH 0.05
#define SENSOR_SATURATED 0.995
#define DEW_FROM (SENSOR_SATURATED - SENSOR_READS_LOW)

Climate climate_unknown(void)
{
    return (Climate){{NAN, NAN}, NAN, NAN, NAN, NAN};
}

void climate_add_sensor(Climate *climate, double celsius, double humidity)
{
    climate->coldest = fmin(climate->coldest, celsius);
    climate->hottest = fmax(climate->hottest, celsius);
    climate->driest = fmin(climate->driest, humidity);
    climate->wettest = fmax(climate->wettest, humidity);
}

/* The exponent of the Magnus formula for the pressure of saturated water vapour. */
static double magnus(double celsius)
{
    return 17.62 * celsius / (243.12 + celsius);
}

static double dew_point(Air air)
{
    const double gamma = log(air.humidity) + magnus(air.celsius);
    return 243.12 * gamma / (17.62 - gamma);
}

static double middle(const Figures *range, double otherwise)
{
    return isnan(range->min + range->max) ? otherwise : (range->min + range->max) / 2;
}

Air chamber_control_goal(const Stage *stage, const Part *part, bool holds_humidity)
{
    if (stage && !isnan(stage->celsius))
        return (Air){stage->celsius, stage->humidity};
    return (Air){middle(&part->room_celsius, 23),
                 holds_humidity ? middle(&part->room_humidity, 0.5) : NAN};
}

/* Damp air is dried as it is cooled, in steps that stay above its dew point. Water is added only
 * once the modules are warmer than the dew point that it will bring. */
Air chamber_control_towards(Air goal, const Climate *climate, const Profile *profile, Air last)
{
    const double dew =
        fmax(dew_point((Air){climate->hottest, climate->wettest}), dew_point(climate->air));
    const double least =
        fmin(STEP_CELSIUS * ceil(dew / STEP_CELSIUS + 1), profile_hottest(profile));
    if (profile_is_humid(profile) && dew > DAMP_ABOVE_CELSIUS && goal.celsius < least)
        return (Air){least, DRYING_HUMIDITY};
    const bool adding = last.celsius == goal.celsius && last.humidity == goal.humidity;
    if (!(climate->coldest >= dew_point(goal) + !adding) ||
        fmax(climate->air.celsius, climate->hottest) > goal.celsius + STEP_CELSIUS)
        goal.humidity = NAN;
    return goal;
}

/* A reading that is NAN is no hindrance. */
static bool between(double least, double most, double low, double high, double margin)
{
    return !(least < low + margin || most > high - margin);
}

/* The chamber's hygrometer decides, and the rack's sensors must only agree with it as well as they
 * can. Where it cannot be read, they alone must show that the air is damp enough. */
static bool humidity_inside(const Climate *climate, double low, double high, double margin)
{
    const double sensor_low = isnan(climate->air.humidity) ? low : low - SENSOR_READS_LOW;
    return between(climate->air.humidity, climate->air.humidity, low, high, margin) &&
           between(climate->driest, climate->wettest, sensor_low, high + SENSOR_READS_HIGH, margin);
}

/* A sensor that stands in the room has not drifted, so it needs no wider band. */
static bool room_humidity_inside(const Climate *climate, const Figures *range, double margin)
{
    return isnan(climate->air.humidity)
               ? between(climate->driest, climate->wettest, range->min, range->max, margin)
               : humidity_inside(climate, range->min, range->max, margin);
}

bool chamber_control_sees_dew(const Climate *climate)
{
    /* The sensors' temperature does not drift, so it tells how damp the chamber's air is there. */
    const double by_chamber =
        climate->air.humidity * exp(magnus(climate->air.celsius) - magnus(climate->coldest));
    const bool only_drift =
        climate->wettest < SENSOR_SATURATED && by_chamber < 1 - SENSOR_READS_HIGH &&
        climate->wettest <= by_chamber + SENSOR_READS_HIGH + ENTRY_HUMIDITY / 10;
    return climate->coldest > 0 && climate->wettest >= DEW_FROM && !only_drift;
}

bool chamber_control_inside(const Stage *stage, const Part *part, const Climate *climate,
                            bool was_inside)
{
    const Endurance *endurance = &part->endurance;
    const double coldest = fmin(climate->coldest, climate->air.celsius),
                 hottest = fmax(climate->hottest, climate->air.celsius);
    const double margin = was_inside ? 0 : fmin(ENTRY_CELSIUS, endurance->within_celsius / 4);
    if (isnan(climate->coldest))
        return false;
    if (!stage || isnan(stage->celsius))
        return between(coldest, hottest, part->room_celsius.min, part->room_celsius.max, margin) &&
               climate->wettest < DRY_BELOW &&
               (!stage || !stage->room_humidity ||
                room_humidity_inside(climate, &part->room_humidity,
                                     was_inside ? 0 : ENTRY_HUMIDITY));
    return between(coldest, hottest, stage->celsius - endurance->within_celsius,
                   stage->celsius + endurance->within_celsius, margin) &&
           humidity_inside(climate, stage->humidity - endurance->within_humidity,
                           stage->humidity + endurance->within_humidity,
                           was_inside ? 0 : fmin(ENTRY_HUMIDITY, endurance->within_humidity / 4));
}

double chamber_control_too_hot(const Profile *profile, const Part *part)
{
    return fmax(fmax(profile_hottest(profile), part->room_celsius.max),
                middle(&part->room_celsius, 23)) +
           part->endurance.within_celsius + RUNAWAY_CELSIUS;
}

/* A room that is merely cold does no harm. */
double chamber_control_too_cold(const Profile *profile, const Part *part)
{
    double celsius = 0;
    for (uint32_t i = 0; i < profile->stage_count; i++)
        celsius = fmin(celsius, profile->stages[i].celsius);
    return celsius - part->endurance.within_celsius - RUNAWAY_CELSIUS;
}
