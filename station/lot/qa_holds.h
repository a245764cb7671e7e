/* QA's decisions on whether goods may be used. Each action is checked and stored with its audit
 * entry in one transaction. Each returns false with `error` set, and stores nothing, if the
 * signature is invalid, if the database fails, or in the cases that its comment names. An action on
 * a lot applies to the latest submission of its delivery, and on success `lot` is that submission
 * as it then stands. */
#ifndef STATION_LOT_QA_HOLDS_H
#define STATION_LOT_QA_HOLDS_H

#include "station/lot/qa_signature.h"

/* Puts the lot on hold. It fails if the lot is rejected or cancelled. */
bool qa_hold(const QaSignature *qa, Lot *lot, GError **error);

/* Ends all holds of the lot. A disposition to return or screen it becomes use-as-is. It fails if
 * the lot is not on hold, or if its holds have changed since `lot` was read. */
bool qa_release(const QaSignature *qa, Lot *lot, GError **error);

/* Rejects a lot that its plans have accepted and that is on hold. Its status stays as it is, and
 * its standing becomes REJECTED. It fails for any other lot. */
bool qa_reject(const QaSignature *qa, Lot *lot, GError **error);

/* Gives the lot a disposition. Use-as-is also releases a lot that is on hold, and then fails if its
 * holds have changed since `lot` was read. It fails unless lot_needs_disposition() is true. */
bool qa_dispose(const QaSignature *qa, Lot *lot, Disposition disposition, GError **error);

/* Cancels the lot, so that it is never tested again or released. Its units and any rejection stay
 * on record. It fails if the lot is already cancelled. */
bool qa_cancel(const QaSignature *qa, Lot *lot, GError **error);

/* Starts the station's waiver of each Check whose bit is set in `checks`, or ends it if `waived` is
 * false. It fails for the cosmetic check, and for ending a waiver that is not in force. */
bool qa_waive(const QaSignature *qa, uint32_t checks, bool waived, GError **error);

#endif
