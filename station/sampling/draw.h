/* Draws a lot's random sample. A seed gives the same sample in every release of the program. */
#ifndef STATION_SAMPLING_DRAW_H
#define STATION_SAMPLING_DRAW_H

#include "db/model/lot.h"

/* The largest sample that one lot may have. It bounds the memory and the time of a draw. lot_plan()
 * refuses a larger sample, and the functions here do not check it. */
#define DRAW_MAX_SIZE 1000000

/* Returns the number of units that the lot's plans may ask for, including second samples. */
uint32_t draw_size(const Lot *lot);

/* Returns a new array of draw_size() positions as uint32_t, which the caller unrefs. Each counts
 * from 1 through the whole lot. Whenever a plan judges the first n units, these are a random sample
 * of the whole lot. The positions therefore rise up to each such n, and then start again from the
 * front of the lot. The draw depends only on the lot's seed, quantity and plans. draw_size() must
 * not exceed the quantity, which lot_set_plans() makes sure of. */
GArray *draw_sample(const Lot *lot);

#endif
