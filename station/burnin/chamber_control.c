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

Sensed sensed_nothing(void)
{
    return (Sensed){{NAN, NAN}, NAN, NAN, NAN, NAN};
}

void sensed_add(Sensed *s, double celsius, double humidity)
{
    s->coldest = fmin(s->coldest, celsius);
    s->hottest = fmax(s->hottest, celsius);
    s->driest = fmin(s->driest, humidity);
    s->wettest = fmax(s->wettest, humidity);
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
Air chamber_control_towards(Air goal, const Sensed *s, const Profile *profile, Air last)
{
    const double dew = fmax(dew_point((Air){s->hottest, s->wettest}), dew_point(s->air));
    const double least =
        fmin(STEP_CELSIUS * ceil(dew / STEP_CELSIUS + 1), profile_hottest(profile));
    if (profile_is_humid(profile) && dew > DAMP_ABOVE_CELSIUS && goal.celsius < least)
        return (Air){least, DRYING_HUMIDITY};
    const bool adding = last.celsius == goal.celsius && last.humidity == goal.humidity;
    if (!(s->coldest >= dew_point(goal) + !adding) ||
        fmax(s->air.celsius, s->hottest) > goal.celsius + STEP_CELSIUS)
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
static bool humidity_inside(const Sensed *s, double low, double high, double margin)
{
    const double sensor_low = isnan(s->air.humidity) ? low : low - SENSOR_READS_LOW;
    return between(s->air.humidity, s->air.humidity, low, high, margin) &&
           between(s->driest, s->wettest, sensor_low, high + SENSOR_READS_HIGH, margin);
}

/* A sensor that stands in the room has not drifted, so it needs no wider band. */
static bool room_humidity_inside(const Sensed *s, const Figures *range, double margin)
{
    return isnan(s->air.humidity) ? between(s->driest, s->wettest, range->min, range->max, margin)
                                  : humidity_inside(s, range->min, range->max, margin);
}

bool chamber_control_sees_dew(const Sensed *s)
{
    /* The sensors' temperature does not drift, so it tells how damp the chamber's air is there. */
    const double by_chamber = s->air.humidity * exp(magnus(s->air.celsius) - magnus(s->coldest));
    const bool only_drift = s->wettest < SENSOR_SATURATED && by_chamber < 1 - SENSOR_READS_HIGH &&
                            s->wettest <= by_chamber + SENSOR_READS_HIGH + ENTRY_HUMIDITY / 10;
    return s->coldest > 0 && s->wettest >= DEW_FROM && !only_drift;
}

bool chamber_control_inside(const Stage *stage, const Part *part, const Sensed *s, bool was_inside)
{
    const Endurance *e = &part->endurance;
    const double coldest = fmin(s->coldest, s->air.celsius),
                 hottest = fmax(s->hottest, s->air.celsius);
    const double margin = was_inside ? 0 : fmin(ENTRY_CELSIUS, e->within_celsius / 4);
    if (isnan(s->coldest))
        return false;
    if (!stage || isnan(stage->celsius))
        return between(coldest, hottest, part->room_celsius.min, part->room_celsius.max, margin) &&
               s->wettest < DRY_BELOW &&
               (!stage || !stage->room_humidity ||
                room_humidity_inside(s, &part->room_humidity, was_inside ? 0 : ENTRY_HUMIDITY));
    return between(coldest, hottest, stage->celsius - e->within_celsius,
                   stage->celsius + e->within_celsius, margin) &&
           humidity_inside(s, stage->humidity - e->within_humidity,
                           stage->humidity + e->within_humidity,
                           was_inside ? 0 : fmin(ENTRY_HUMIDITY, e->within_humidity / 4));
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
