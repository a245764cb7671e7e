#include "station/lot/qa_signature.h"

#include "db/store.h"

/* This leaves room in an audit entry for "; screened in full by " and a name after the reason. */
#define REASON_SIZE (AUDIT_TEXT - RECORD_TEXT - 32)

bool qa_begin(const QaSignature *qa, Lot *lot, GError **error)
{
    store_begin(qa->store, true);
    if (!record_check_text("name", qa->name, RECORD_TEXT, error) ||
        !record_check_text("reason", qa->reason, REASON_SIZE, error))
        return false;
    return !lot || store_reload_lot(qa->store, lot, error);
}

bool qa_add_entry(const QaSignature *qa, Action action, const Lot *lot, const char *value,
                  GError **error)
{
    AuditEntry entry = audit_entry(action, lot, qa->name, qa->reason);
    record_set_text(entry.value, sizeof entry.value, value);
    return store_add_entry(qa->store, &entry, error);
}
