/* What every action of QA shares: the signature, the transaction and the audit entry. */
#ifndef STATION_LOT_QA_SIGNATURE_H
#define STATION_LOT_QA_SIGNATURE_H

#include "db/store/audit.h"

/* Who takes an action, why, and in which database. */
typedef struct {
    Store *store;
    const char *name, *reason;
} QaSignature;

/* Begins a write transaction, checks the name and the reason, and reads `lot` again unless it is
 * NULL. Returns false with `error` set on failure. The caller ends the transaction with store_end()
 * in either case. */
bool qa_begin(const QaSignature *qa, Lot *lot, GError **error);

/* Stores a signed audit entry. `lot` is NULL for an action that is about no lot. Returns false with
 * `error` set if the database fails. */
bool qa_add_entry(const QaSignature *qa, Action action, const Lot *lot, const char *value,
                  GError **error);

#endif
