/* The rules for switching between normal, tightened and reduced inspection, for one part, supplier
 * and defect class. Nothing here uses the database. */
#ifndef STATION_SAMPLING_SWITCHING_H
#define STATION_SAMPLING_SWITCHING_H

#include "db/store/audit.h"

/* A state is a Severity, or this. */
#define STATE_DISCONTINUED 3
/* The name of each state, followed by NULL. */
extern const char *const state_names[];

/* The value of an ACTION_APPROVE for which QA has waived the limit number of Table VIII. */
#define SWITCHING_WAIVED "waived"
/* MIL-STD-105E needs this many accepted lots in a row before reduced inspection. */
#define SWITCHING_RUN 10

/* The counters start from 0 whenever the state changes. */
typedef struct {
    int32_t state;
    char reason[RECORD_TEXT]; /* It says why this state began. */
    Standard standard;        /* The standard by which the latest lot was judged. */
    uint32_t accepted_in_a_row, rejected;
    uint32_t score;                 /* The switching score of ISO 2859-1. */
    uint32_t counts[SWITCHING_RUN]; /* The counts of the latest accepted lots, as a ring. */
} Switching;

/* Returns the state before the first lot, which is normal inspection. */
Switching switching_start(void);

/* Applies the result of one class of a lot, and returns whether the state changed. Only a first
 * submission counts. A lot that is held or cancelled does not count as accepted. */
bool switching_apply_lot(Switching *switching, const Lot *lot, DefectClass counted);

/* Applies an order of QA, which is ACTION_APPROVE, ACTION_NORMAL or ACTION_RESTART. Returns whether
 * the state changed. An order that switching_refusal() refuses has no effect. */
bool switching_apply_order(Switching *switching, const AuditEntry *order);

/* Returns NULL if QA may give that order now. Otherwise it returns the reason, which the caller
 * frees. `value` is the value of the order's audit entry. */
char *switching_refusal(const Switching *switching, Action action, const char *value);

#endif
