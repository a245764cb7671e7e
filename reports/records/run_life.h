/* The result of a lifetime run as typed values. The database keeps it only as JSON, which
 * station/burnin/life/run_life.c writes. This is the one place where the reports read it back. */
#ifndef REPORTS_RECORDS_RUN_LIFE_H
#define REPORTS_RECORDS_RUN_LIFE_H

#include "db/model/record.h"

/* A number that the JSON does not give is 0, and such a text is "". */
typedef struct {
    char verdict[RECORD_TEXT];
    char cause[2 * RECORD_TEXT]; /* It says why the half-life is not known yet. */
    double required_hours, use_luminance, use_celsius; /* The datasheet's rating. */
    double lt50_hours, lt50_low, lt50_high;            /* The half-life, with its 95 % interval. */
    double beta;                                       /* The shape of the fitted decay. */
    double ea_ev, exponent; /* The stated activation energy and luminance exponent. */
    uint32_t units, failed_units;
} StoredLife;

/* Returns the values in a run's `life`. A text that is NULL or not JSON gives a zeroed result. */
StoredLife stored_life_decode(const char *json);

#endif
