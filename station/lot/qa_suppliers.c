#include "station/lot/qa_suppliers.h"

#include "config/src/language.h"
#include "db/store.h"
#include "db/store/suppliers.h"

#include <string.h>

static bool add_supplier_entry(const QaSignature *qa, Action action, const char *supplier,
                               const char *value, GError **error)
{
    AuditEntry entry = audit_entry(action, NULL, qa->name, qa->reason);
    record_set_text(entry.supplier, sizeof entry.supplier, supplier);
    record_set_text(entry.value, sizeof entry.value, value);
    return store_add_entry(qa->store, &entry, error);
}

static bool add_supplier(const QaSignature *qa, const char *name, GError **error)
{
    char known[RECORD_TEXT];
    if (!record_check_text("supplier", name, RECORD_TEXT, error) ||
        !suppliers_find(qa->store, name, known, error))
        return false;
    if (*known)
        return input_error(error, _("that supplier is on record already, as '%s'"), known);
    return add_supplier_entry(qa, ACTION_SUPPLIER, name, "", error);
}

bool qa_add_supplier(const QaSignature *qa, const char *name, GError **error)
{
    const bool done = qa_begin(qa, NULL, error) && add_supplier(qa, name, error);
    return store_end(qa->store, done, error);
}

static bool merge_suppliers(const QaSignature *qa, const char *from, const char *into,
                            GError **error)
{
    char lost[RECORD_TEXT], kept[RECORD_TEXT];
    if (!record_check_text("supplier", from, RECORD_TEXT, error))
        return false;
    if (!suppliers_find(qa->store, from, lost, error) ||
        !suppliers_find(qa->store, into, kept, error))
        return false;
    if (!*kept)
        return input_error(error, _("no supplier is called '%s'; 'oledqc suppliers' lists them"),
                           into);
    if (strcmp(lost, kept) == 0)
        return input_error(error, _("both names mean '%s' already"), kept);
    suppliers_merge(qa->store, from, kept);
    return add_supplier_entry(qa, ACTION_MERGE, kept, from, error);
}

bool qa_merge_suppliers(const QaSignature *qa, const char *from, const char *into, GError **error)
{
    const bool done = qa_begin(qa, NULL, error) && merge_suppliers(qa, from, into, error);
    return store_end(qa->store, done, error);
}
