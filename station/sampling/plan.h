/* Single sampling plans of MIL-STD-105E and ISO 2859-1. Pure functions. */
#ifndef STATION_SAMPLING_PLAN_H
#define STATION_SAMPLING_PLAN_H

#include "config/names.h"

typedef struct {
    char letter; /* the row that the arrows led to */
    uint32_t n, ac, re;
} Plan;

/* Standard, severity, level and AQL are places in the lists of config/names.h. */
char code_letter(uint32_t lot_size, int level);
/* n is not capped at the lot size. */
Plan plan_for(int standard, int severity, char letter, int aql);

#endif
