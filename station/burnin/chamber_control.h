/* How to take the chamber somewhere without dew, and whether it is there: pure functions. */
#ifndef STATION_BURNIN_CHAMBER_CONTROL_H
#define STATION_BURNIN_CHAMBER_CONTROL_H

#include "config/src/profile.h"
#include "station/devices/chamber/chamber.h"

/* NAN where nothing was read. */
typedef struct {
    Air air;                                  /* the chamber's own */
    double coldest, hottest, driest, wettest; /* of the sensors among the sockets */
} Climate;

Climate climate_unknown(void);
void climate_add_sensor(Climate *climate, double celsius, double humidity);

/* Where the stage, or with NULL the room, has the chamber end up. */
Air chamber_control_goal(const Stage *stage, const Part *part, bool holds_humidity);
/* The set point for now. `last` is the one before. */
Air chamber_control_towards(Air goal, const Climate *climate, const Profile *profile, Air last);
/* Whether every sensor is within tolerance of the stage, or with NULL dry and in the part's room.
 * To come in takes a little more than to stay in. */
bool chamber_control_inside(const Stage *stage, const Part *part, const Climate *climate,
                            bool was_inside);
/* Returns whether the modules may have dew on them. A reading near saturation counts as dew, unless
 * the chamber's own hygrometer shows that it comes from the sensor's error and drift. */
bool chamber_control_sees_dew(const Climate *climate);
/* Beyond these, the chamber is out of control. */
double chamber_control_too_hot(const Profile *profile, const Part *part);
double chamber_control_too_cold(const Profile *profile, const Part *part);

#endif
