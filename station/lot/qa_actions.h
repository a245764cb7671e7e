/* QA's actions on a lot's inspection: corrections, resubmission and switching orders. Each action
 * is checked and stored with its audit entry in one transaction. Each returns false with `error`
 * set, and stores nothing, if the signature is invalid, if the database fails, or in the cases that
 * its comment names. An action on a lot finds it by its delivery and submission, and on success
 * `lot` is as it then stands. */
#ifndef STATION_LOT_QA_ACTIONS_H
#define STATION_LOT_QA_ACTIONS_H

#include "station/lot/qa_signature.h"

/* Returns whether this submission is a finished screening that was done at the station. */
bool lot_was_screened_here(const Lot *lot);

/* Returns whether the lot can be resubmitted. That is so if it has passed a screening at the
 * station, or is rejected or on hold with the disposition return or screen, and is not
 * cancelled. */
bool qa_may_resubmit(const Lot *lot);

/* Stores the delivery's next submission as pending, and sets `lot` to it. `screened_by` names who
 * screened the goods, and may be NULL after a screening at the station. A `quantity` of 0 means all
 * units that have not failed. It fails unless qa_may_resubmit() is true, for reduced severity, and
 * if the quantity would grow or be 0. */
bool qa_resubmit(const QaSignature *qa, Lot *lot, Severity severity, const char *screened_by,
                 uint32_t quantity, GError **error);

/* Sets one attempt aside, and judges the lot again. It fails if lot_require_changeable() does, if
 * the attempt does not exist or is void, or if no remaining attempt at that unit could have found
 * the same defects. */
bool qa_void(const QaSignature *qa, Lot *lot, uint32_t sample, uint32_t attempt, GError **error);

/* New figures for a receipt. A field that is NULL or 0 leaves that figure as it is. */
typedef struct {
    const char *part, *supplier;
    uint32_t quantity;
    bool new_supplier; /* The supplier is new, even if its name is near a known one. */
} Amendment;

/* Corrects the lot's receipt. An open lot gets new plans and a new sample. It fails if the lot has
 * an attempt, has a verdict or is cancelled. In a later submission, only the quantity can change,
 * and only while it is pending. */
bool qa_amend(const QaSignature *qa, Lot *lot, const Amendment *amendment, GError **error);

/* Corrects the counts of an imported past inspection, and judges it again. NOWHERE leaves a count
 * as it is. It fails for any other lot, and for a count that lot_check_count() refuses. */
bool qa_recount(const QaSignature *qa, Lot *lot, const int32_t counts[CLASSES], GError **error);

/* Gives a switching order: ACTION_APPROVE, ACTION_NORMAL or ACTION_RESTART. `counted` is a
 * DefectClass, or NOWHERE for each class to which the order can apply. `value` is the value of the
 * audit entry. It fails if the order applies to no class. */
bool qa_order_switching(const QaSignature *qa, Action action, const char *part,
                        const char *supplier, int32_t counted, const char *value, GError **error);

#endif
