/* Draws a lot's sample. A seed gives the same sample in every release. */
#ifndef STATION_SAMPLING_DRAW_H
#define STATION_SAMPLING_DRAW_H

#include "db/model/lot.h"

#define DRAW_MOST 1000000

/* The units that the lot's plans may ask for, second samples included. */
uint32_t draw_size(const Lot *lot);

/* Of uint32_t: the position in the lot of each sample, from 1. Every count of first units that a
 * plan judges on is a random sample of the whole lot, so the list rises up to each such count and
 * starts again from the front after it. */
GArray *draw_sample(const Lot *lot);

#endif
