/* Single sampling plans of MIL-STD-105E and ISO 2859-1. Pure functions. */
#ifndef STATION_SAMPLING_PLAN_H
#define STATION_SAMPLING_PLAN_H

#include <stdint.h>

/* The arguments below are places in these lists, each of which ends in NULL. */
extern const char *const standard_names[];
extern const char *const severity_names[];
extern const char *const level_names[];
extern const char *const aql_names[];

typedef struct {
    char letter; /* the row that the arrows led to */
    uint32_t n, ac, re;
} Plan;

/* The place of `aql` in aql_names, or -1. */
int aql_index(double aql);
char code_letter(uint32_t lot_size, int level);
/* n is not capped at the lot size. */
Plan plan_for(int standard, int severity, char letter, int aql);

#endif
