/* Reads a table of light against time, as an ageing test logs it. */
#ifndef STATION_BURNIN_LIFE_AGEING_H
#define STATION_BURNIN_LIFE_AGEING_H

#include "config/src/table/table.h"

typedef struct {
    double hours;
    double light;   /* It is in cd/m2, or a share of the unit's first light. */
    double celsius; /* It is NAN where it is not known. */
    uint32_t unit;  /* Units count from 0 without gaps. Each stays at one temperature. */
} AgePoint;

/* Reads the columns hours and luminance, and if they are there, celsius and unit. It skips a row
 * that has no luminance. Returns a new array of AgePoint, sorted by unit and then by time, which
 * the caller unrefs. Returns NULL with `error` set if the file or a cell is wrong, or if it has no
 * reading. */
GArray *ageing_read(const char *path, const TableHints *hints, GError **error);

#endif
