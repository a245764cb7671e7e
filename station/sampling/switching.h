/* The switching rules, for one part, supplier and class. Pure functions. */
#ifndef STATION_SAMPLING_SWITCHING_H
#define STATION_SAMPLING_SWITCHING_H

#include "db/store/audit.h"

/* A state is a Severity, or this. */
#define STATE_DISCONTINUED 3
extern const char *const state_names[];

#define SWITCHING_WAIVED "waived"
#define SWITCHING_RUN 10 /* the lots that 105E looks back on */

/* The counts start afresh with each state. */
typedef struct {
    int32_t state;
    char reason[RECORD_TEXT];
    Standard standard; /* the latest lot's */
    uint32_t accepted_in_a_row, rejected, score;
    uint32_t counts[SWITCHING_RUN]; /* of the latest accepted lots */
} Switching;

Switching switching_start(void);
/* Each takes one event, and returns whether the state changed. */
bool switching_take_lot(Switching *switching, const Lot *lot, DefectClass counted);
bool switching_take_order(Switching *switching, const Entry *order);

/* NULL where QA may give that order now, or else the cause as a new string. */
char *switching_refusal(const Switching *switching, Action action, const char *value);

#endif
