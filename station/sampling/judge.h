/* A lot against its plans. Pure functions. */
#ifndef STATION_SAMPLING_JUDGE_H
#define STATION_SAMPLING_JUDGE_H

#include "db/record.h"

/* Chooses the plans for lot->quantity, under normal inspection. */
void judge_plan(Lot *lot, const Part *part);

/* Counts a unit once in each class in which it is defective, provided that it is among that class's
 * first n. The last sample settles the status. A retest changes nothing. */
void judge_count(Lot *lot, const Unit *unit);

/* Whether the lot will be rejected, whatever the remaining samples give. */
bool judge_doomed(const Lot *lot);

#endif
