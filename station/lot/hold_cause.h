/* The cause of a hold that the station itself finds, as a typed value. The audit trail stores only
 * a sentence, so this file writes that sentence and is the only place that reads it back. Released
 * databases hold these sentences, so they never change. */
#ifndef STATION_LOT_HOLD_CAUSE_H
#define STATION_LOT_HOLD_CAUSE_H

#include "db/store/audit.h"

/* How an earlier inspection of what may be the same goods ended. */
typedef enum {
    RESTART_NONE,
    RESTART_CANCELLED,
    RESTART_LEFT_OPEN,
    RESTART_LATE_RECEIPT, /* It was made before the receipt of these goods was imported. */
    RESTART_KINDS
} RestartKind;

/* The fields that do not belong to its kind of hold are 0. */
typedef struct {
    Hold hold;
    /* For HOLD_BEYOND_SAMPLE: the count of each class that reaches Re among all tested units. */
    uint32_t defective[CLASSES];
    /* For HOLD_NOT_CHECKED: the number of units on which each required Check was not made. */
    uint32_t unchecked[CHECKS];
    uint32_t tested; /* For both of those: the number of tested units. */
    /* For HOLD_RESTARTED: how the earlier inspection ended, and its delivery. */
    RestartKind restart;
    int64_t delivery;
} HoldCause;

/* Returns whether the cause names nothing, so that there is no reason for a hold. */
bool hold_cause_is_empty(const HoldCause *cause);

/* Returns whether two causes have the same kind of hold and the same figures. */
bool hold_causes_equal(const HoldCause *a, const HoldCause *b);

/* Returns the sentence that is stored as the reason of the hold. The cause must not be empty. The
 * caller frees the text. */
char *hold_cause_describe(const HoldCause *cause);

/* Returns the cause of a stored hold of that kind, from its reason. The result is empty if the
 * reason is not one that hold_cause_describe() writes for that kind. It is always empty for HOLD_QA
 * and HOLD_RUN, whose reasons contain what people typed. */
HoldCause hold_cause_decode(Hold hold, const char *reason);

/* Returns whether the entry has that action and is about that kind of hold. */
bool hold_entry_is(const AuditEntry *entry, Action action, Hold hold);

#endif
