#include "db/model/audit_entry.h"

const char *const action_names[] = {
    [ACTION_VERDICT] = "verdict",   [ACTION_DISPOSE] = "dispose",
    [ACTION_RESUBMIT] = "resubmit", [ACTION_VOID] = "void",
    [ACTION_AMEND] = "amend",       [ACTION_RECOUNT] = "recount",
    [ACTION_APPROVE] = "approve",   [ACTION_NORMAL] = "normal",
    [ACTION_RESTART] = "restart",   [ACTION_ACCOUNT] = "account",
    [ACTION_HOLD] = "hold",         [ACTION_LIFT] = "lift",
    [ACTION_RELEASE] = "release",   [ACTION_REJECT] = "reject",
    [ACTION_CANCEL] = "cancel",     [ACTION_WAIVE] = "waive",
    [ACTION_UNWAIVE] = "unwaive",   [ACTION_SUPPLIER] = "supplier",
    [ACTION_MERGE] = "merge",       NULL,
};

AuditEntry audit_entry(Action action, const Lot *lot, const char *name, const char *reason)
{
    AuditEntry entry = {.action = action, .counted = NOWHERE};
    record_now(entry.time);
    record_set_text(entry.name, sizeof entry.name, name);
    record_set_text(entry.reason, sizeof entry.reason, reason);
    if (lot) {
        entry.lot_id = lot->id;
        g_strlcpy(entry.part, lot->part, sizeof entry.part);
        g_strlcpy(entry.supplier, lot->supplier, sizeof entry.supplier);
    }
    return entry;
}
