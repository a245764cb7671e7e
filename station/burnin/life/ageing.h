/* Readings of light against time. */
#ifndef STATION_BURNIN_LIFE_AGEING_H
#define STATION_BURNIN_LIFE_AGEING_H

#include "config/src/table/table.h"

typedef struct {
    double hours, light;
    double celsius; /* NAN where it is not known */
    uint32_t unit;  /* from 0, without gaps; a unit keeps to one temperature */
} AgePoint;

/* Of AgePoint, by unit and then by time. */
GArray *ageing_read(const char *path, const TableHints *hints, GError **error);

#endif
