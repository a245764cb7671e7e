#include "station/burnin/chamber_control.h"

#include <math.h>

#define USUAL_ROOM_HUMIDITY 0.5
/* To come into a tolerance, a reading must be this far inside it, or a quarter of a narrow one. */
#define ENTRY_CELSIUS 0.5
#define ENTRY_HUMIDITY 0.01
/* At room conditions, the modules count as dry below this humidity at their sockets. */
#define DRY_BELOW 0.85
/* Any chamber that controls humidity can reach this set point. */
#define DRYING_HUMIDITY 0.3
/* Air with a higher dew point than this would wet modules at room temperature. */
#define DAMP_ABOVE_CELSIUS 20
/* Damp air is cooled in steps of this size. */
#define STEP_CELSIUS 5
/* Water is first added when the modules are this much warmer than its dew point. */
#define DEW_MARGIN_CELSIUS 1
/* A chamber that is this far beyond the tolerance is out of control. */
#define RUNAWAY_CELSIUS 2
/* The rack's SHT31 is within 2 % RH when new, and comes to read 3 % more in damp heat. */
#define SENSOR_READS_LOW 0.02
#define SENSOR_READS_HIGH 0.05
#define SENSOR_SATURATED 0.995
#define SENSOR_NOISE 0.001
#define DEW_FROM (SENSOR_SATURATED - SENSOR_READS_LOW)
/* The coefficients of the Magnus formula over water. */
#define MAGNUS_B 17.62
#define MAGNUS_C_CELSIUS 243.12

Climate climate_unknown(void)
{
    return (Climate){
        .air = {NAN, NAN}, .coldest = NAN, .hottest = NAN, .driest = NAN, .wettest = NAN};
}

void climate_add_sensor(Climate *climate, double celsius, double humidity)
{
    climate->coldest = fmin(climate->coldest, celsius);
    climate->hottest = fmax(climate->hottest, celsius);
    climate->driest = fmin(climate->driest, humidity);
    climate->wettest = fmax(climate->wettest, humidity);
}

/* Returns the exponent of the Magnus formula for the pressure of saturated water vapour. */
static double magnus(double celsius)
{
    return MAGNUS_B * celsius / (MAGNUS_C_CELSIUS + celsius);
}

static double dew_point(Air air)
{
    const double gamma = log(air.humidity) + magnus(air.celsius);
    return MAGNUS_C_CELSIUS * gamma / (MAGNUS_B - gamma);
}

static double middle(const Figures *range, double otherwise)
{
    return isnan(range->min + range->max) ? otherwise : (range->min + range->max) / 2;
}

static bool is_at_room(const Stage *stage)
{
    return !stage || isnan(stage->celsius);
}

Air chamber_control_goal(const Stage *stage, const Part *part, bool holds_humidity)
{
    if (!is_at_room(stage))
        return (Air){stage->celsius, stage->humidity};
    return (Air){middle(&part->room_celsius, USUAL_ROOM_CELSIUS),
                 holds_humidity ? middle(&part->room_humidity, USUAL_ROOM_HUMIDITY) : NAN};
}

static bool may_add_water(Air goal, const Climate *climate, Air last)
{
    if (fmax(climate->air.celsius, climate->hottest) > goal.celsius + STEP_CELSIUS)
        return false;
    const bool already_adding = last.celsius == goal.celsius && last.humidity == goal.humidity;
    const double margin = already_adding ? 0 : DEW_MARGIN_CELSIUS;
    return climate->coldest >= dew_point(goal) + margin;
}

Air chamber_control_towards(Air goal, const Climate *climate, const Profile *profile, Air last)
{
    const double dew =
        fmax(dew_point((Air){climate->hottest, climate->wettest}), dew_point(climate->air));
    const double safe_celsius =
        fmin(STEP_CELSIUS * ceil(dew / STEP_CELSIUS + 1), profile_hottest(profile));
    const bool is_damp = profile_is_humid(profile) && dew > DAMP_ABOVE_CELSIUS;
    if (is_damp && goal.celsius < safe_celsius)
        return (Air){safe_celsius, DRYING_HUMIDITY};
    if (!may_add_water(goal, climate, last))
        goal.humidity = NAN;
    return goal;
}

/* Returns whether the readings from `lowest` to `highest` are at least `margin` inside the limits.
 * A reading or a limit that is NAN passes. */
static bool within(double lowest, double highest, double min, double max, double margin)
{
    return !(lowest < min + margin || highest > max - margin);
}

static bool temperature_within(const Climate *climate, double min, double max, double margin)
{
    return within(fmin(climate->coldest, climate->air.celsius),
                  fmax(climate->hottest, climate->air.celsius), min, max, margin);
}

/* The chamber's hygrometer decides, and the rack's sensors must only agree with it within their own
 * error. Where it cannot be read, they alone must show that the air is damp enough. */
static bool humidity_within(const Climate *climate, double min, double max, double margin)
{
    const double sensor_min = isnan(climate->air.humidity) ? min : min - SENSOR_READS_LOW;
    return within(climate->air.humidity, climate->air.humidity, min, max, margin) &&
           within(climate->driest, climate->wettest, sensor_min, max + SENSOR_READS_HIGH, margin);
}

/* A sensor that stands in the room has not drifted, so it needs no wider band. */
static bool room_humidity_within(const Climate *climate, const Figures *range, double margin)
{
    if (isnan(climate->air.humidity))
        return within(climate->driest, climate->wettest, range->min, range->max, margin);
    return humidity_within(climate, range->min, range->max, margin);
}

/* The sensors' temperature does not drift. With the chamber's hygrometer, it tells how damp the air
 * at the rack really is. */
static bool drift_explains_reading(const Climate *climate)
{
    const double expected =
        climate->air.humidity * exp(magnus(climate->air.celsius) - magnus(climate->coldest));
    if (isnan(expected) || expected >= 1 - SENSOR_READS_HIGH)
        return false;
    if (climate->wettest >= SENSOR_SATURATED)
        return false;
    return climate->wettest <= expected + SENSOR_READS_HIGH + SENSOR_NOISE;
}

bool chamber_control_sees_dew(const Climate *climate)
{
    const bool near_saturation = climate->coldest > 0 && climate->wettest >= DEW_FROM;
    return near_saturation && !drift_explains_reading(climate);
}

static double entry_margin(double usual, double tolerance, bool was_inside)
{
    return was_inside ? 0 : fmin(usual, tolerance / 4);
}

static bool inside_room(const Stage *stage, const Part *part, const Climate *climate,
                        bool was_inside)
{
    const double margin = entry_margin(ENTRY_CELSIUS, part->reliability.within_celsius, was_inside);
    const bool is_dry = climate->wettest < DRY_BELOW;
    if (!is_dry ||
        !temperature_within(climate, part->room_celsius.min, part->room_celsius.max, margin))
        return false;
    if (stage && stage->room_humidity)
        return room_humidity_within(climate, &part->room_humidity, was_inside ? 0 : ENTRY_HUMIDITY);
    return true;
}

static bool inside_stage(const Stage *stage, const Part *part, const Climate *climate,
                         bool was_inside)
{
    const double degrees = part->reliability.within_celsius;
    const double share = part->reliability.within_humidity;
    if (!temperature_within(climate, stage->celsius - degrees, stage->celsius + degrees,
                            entry_margin(ENTRY_CELSIUS, degrees, was_inside)))
        return false;
    return humidity_within(climate, stage->humidity - share, stage->humidity + share,
                           entry_margin(ENTRY_HUMIDITY, share, was_inside));
}

bool chamber_control_inside(const Stage *stage, const Part *part, const Climate *climate,
                            bool was_inside)
{
    if (isnan(climate->coldest))
        return false;
    if (is_at_room(stage))
        return inside_room(stage, part, climate, was_inside);
    return inside_stage(stage, part, climate, was_inside);
}

double chamber_control_too_hot(const Profile *profile, const Part *part)
{
    const double room =
        fmax(part->room_celsius.max, middle(&part->room_celsius, USUAL_ROOM_CELSIUS));
    return fmax(profile_hottest(profile), room) + part->reliability.within_celsius +
           RUNAWAY_CELSIUS;
}

/* The limit is never above freezing, because a cold room does no harm. */
double chamber_control_too_cold(const Profile *profile, const Part *part)
{
    double celsius = 0;
    for (uint32_t i = 0; i < profile->stage_count; i++)
        celsius = fmin(celsius, profile->stages[i].celsius);
    return celsius - part->reliability.within_celsius - RUNAWAY_CELSIUS;
}
