/* Decides how to take the chamber to a climate without dew, and whether it has got there. All
 * functions are pure. Humidity is a share of 1, and a NULL stage means room conditions. */
#ifndef STATION_BURNIN_CHAMBER_CONTROL_H
#define STATION_BURNIN_CHAMBER_CONTROL_H

#include "config/src/profile.h"
#include "station/devices/chamber/chamber.h"

/* The temperature of the room where a part file gives no range. */
#define USUAL_ROOM_CELSIUS 23

/* The readings of one poll. A value is NAN where nothing was read. */
typedef struct {
    Air air;                                  /* What the chamber's own sensors read. */
    double coldest, hottest, driest, wettest; /* The extremes of the rack's sensors. */
} Climate;

/* Returns a Climate in which nothing has been read. */
Climate climate_unknown(void);

/* Adds the reading of one of the rack's sensors to the extremes. */
void climate_add_sensor(Climate *climate, double celsius, double humidity);

/* Returns the final set point for a stage. For room conditions it is the middle of the part's
 * range, with no humidity unless the chamber `holds_humidity`. */
Air chamber_control_goal(const Stage *stage, const Part *part, bool holds_humidity);

/* Returns the set point for now, on the way to `goal`. Damp air is dried as it is cooled, in steps
 * that stay above its dew point. Water is added only when the modules are warmer than the dew point
 * that it will bring. `last` is the previous set point. */
Air chamber_control_towards(Air goal, const Climate *climate, const Profile *profile, Air last);

/* Returns whether every sensor is within the stage's tolerance. For room conditions they must be
 * dry and within the part's range. The band is a little narrower unless the climate `was_inside`
 * before, so that noise at its edge does not switch the modules on and off. */
bool chamber_control_inside(const Stage *stage, const Part *part, const Climate *climate,
                            bool was_inside);

/* Returns whether the modules may have dew on them. A reading near saturation counts as dew, unless
 * the chamber's own hygrometer shows that it comes from the sensor's error and drift. */
bool chamber_control_sees_dew(const Climate *climate);

/* Returns the temperature above which the chamber counts as out of control. */
double chamber_control_too_hot(const Profile *profile, const Part *part);

/* Returns the temperature below which the chamber counts as out of control. */
double chamber_control_too_cold(const Profile *profile, const Part *part);

#endif
