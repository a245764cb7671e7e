/* What QA alone may do. Each act is checked and stored in one transaction, with its audit entry. */
#ifndef STATION_LOT_QA_ACTIONS_H
#define STATION_LOT_QA_ACTIONS_H

#include "db/store/audit.h"

typedef struct {
    Store *store;
    const char *name, *reason;
} QaSignature;

/* Those that take a lot need its delivery and submission, and leave it as it then stands. */
/* For a lot that is rejected or on hold. Use-as-is releases one that is on hold. */
bool qa_dispose(const QaSignature *qa, Lot *lot, Disposition disposition, GError **error);
/* Whether the lot has been screened at the station, or has the disposition return or screen. */
bool qa_may_resubmit(const Lot *lot);
/* Makes the next submission, pending. `screened_by` may be NULL after a screening at the station,
 * and `quantity` 0 for what is left of the lot. */
bool qa_resubmit(const QaSignature *qa, Lot *lot, Severity severity, const char *screened_by,
                 uint32_t quantity, GError **error);
bool qa_void(const QaSignature *qa, Lot *lot, uint32_t sample, uint32_t attempt, GError **error);
/* NULL and 0 leave a figure as it is. */
typedef struct {
    const char *part, *supplier;
    uint32_t quantity;
    bool new_supplier; /* As for suppliers_choose(). */
} Amendment;

/* For a lot that has had no test yet. One that is open gets a new plan and a new sample. */
bool qa_amend(const QaSignature *qa, Lot *lot, const Amendment *amendment, GError **error);
/* For a past inspection. NOWHERE leaves a count as it is. */
bool qa_recount(const QaSignature *qa, Lot *lot, const int32_t counts[CLASSES], GError **error);

/* An order on switching, for one class, or with NOWHERE for each to which it can apply. `value` is
 * as the Action has it. */
bool qa_order(const QaSignature *qa, Action action, const char *part, const char *supplier,
              int32_t counted, const char *value, GError **error);

/* authority_holds.c: these act on the delivery's latest submission. */
bool qa_hold(const QaSignature *qa, Lot *lot, GError **error);
/* Ends all of the lot's holds. It fails if they have changed since `lot` was read. */
bool qa_release(const QaSignature *qa, Lot *lot, GError **error);
/* For a lot that its plan has accepted, and that is on hold. Its status stays as it is. */
bool qa_reject(const QaSignature *qa, Lot *lot, GError **error);
/* The lot is never tested again or released. Its units and any rejection stay on record. */
bool qa_cancel(const QaSignature *qa, Lot *lot, GError **error);
/* Starts or ends the station's standing waiver of each Check in `checks`. */
bool qa_waive(const QaSignature *qa, uint32_t checks, bool waived, GError **error);
bool qa_add_supplier(const QaSignature *qa, const char *name, GError **error);
/* Makes `from` another name of the supplier `into`, for good. `from` need not be on record. */
bool qa_merge_suppliers(const QaSignature *qa, const char *from, const char *into, GError **error);

/* For the acts themselves. The first begins the transaction, whatever it returns, checks the
 * signature, and reads `lot` again. Both take NULL for an act that is about no lot. */
bool qa_begin(const QaSignature *qa, Lot *lot, GError **error);
bool qa_add_entry(const QaSignature *qa, Action action, const Lot *lot, const char *value,
                  GError **error);
/* Stores a release, unless the lot's holds differ from `seen`, the reasons that QA was shown. */
bool qa_end_holds(const QaSignature *qa, const Lot *lot, const char *seen, GError **error);

#endif
