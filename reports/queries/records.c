/* The queries that list records: the lots and the audit trail. */
#include "db/store.h"
#include "db/store/audit.h"
#include "reports/queries/queries.h"
#include "reports/text/format.h"

#include <math.h>

Sheet *query_lots(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {{"received", "Received", CELL_TEXT},
                                     {"lot", "Lot", CELL_TEXT},
                                     {"submission", NULL, CELL_COUNT},
                                     {"status", NULL, CELL_TEXT},
                                     {NULL, "Status", CELL_TEXT},
                                     {"disposition", NULL, CELL_TEXT},
                                     {"severity", "Severity", CELL_TEXT},
                                     {"tested", "Tested", CELL_COUNT},
                                     {"sample_size", "of", CELL_COUNT},
                                     {"major_found", "Major", CELL_COUNT},
                                     {"minor_found", "Minor", CELL_COUNT},
                                     {"quantity", "Quantity", CELL_COUNT},
                                     {"part", "Part", CELL_TEXT},
                                     {"supplier", "Supplier", CELL_TEXT},
                                     {"closed", NULL, CELL_TEXT},
                                     {"delivery", "Delivery", CELL_COUNT},
                                     {"standing", NULL, CELL_TEXT},
                                     {"order", NULL, CELL_TEXT},
                                     {"delivery_note", NULL, CELL_TEXT},
                                     {"holds", NULL, CELL_TEXT},
                                     {0}};
    g_autoptr(GArray) lots = store_list_lots(store, &query->filter, error);
    if (!lots)
        return NULL;
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        const bool planned = lot->status != LOT_PENDING;
        g_autofree char *status = format_status(lot);
        g_autofree char *holds = format_holds_in_line(lot);
        sheet_add(sheet, TEXT(lot->received), TEXT(lot->code), NUMBER(lot->submission),
                  TEXT(status_names[lot->status]), TEXT(status),
                  TEXT(lot->disposition == NOWHERE ? NULL : disposition_names[lot->disposition]),
                  TEXT(planned ? severity_names[lot_severity(lot)] : NULL),
                  NUMBER(planned && lot->origin != ORIGIN_PAST ? (double)lot->tested : NAN),
                  COUNT_UNLESS_ZERO(lot_sample_size(lot)),
                  NUMBER(planned ? (double)lot_class_count(lot, CLASS_MAJOR) : NAN),
                  NUMBER(planned ? (double)lot_class_count(lot, CLASS_MINOR) : NAN),
                  NUMBER(lot->quantity), TEXT(lot->part), TEXT(lot->supplier), TEXT(lot->closed),
                  NUMBER(lot->delivery), TEXT(standing_names[lot_standing(lot)]), TEXT(lot->order),
                  TEXT(lot->delivery_note), TEXT(holds));
    }
    return sheet;
}

Sheet *query_audit(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {{"time", "Time", CELL_TEXT},
                                     {"name", "Name", CELL_TEXT},
                                     {"action", NULL, CELL_TEXT},
                                     {"value", NULL, CELL_TEXT},
                                     {"lot", "Lot", CELL_TEXT},
                                     {"submission", NULL, CELL_COUNT},
                                     {"sample", NULL, CELL_COUNT},
                                     {"attempt", NULL, CELL_COUNT},
                                     {"class", NULL, CELL_TEXT},
                                     {"part", NULL, CELL_TEXT},
                                     {"supplier", NULL, CELL_TEXT},
                                     {NULL, "What", CELL_TEXT},
                                     {"reason", "Why", CELL_TEXT},
                                     {"delivery", NULL, CELL_COUNT},
                                     {0}};
    g_autoptr(GArray) entries = store_list_entries(store, &query->filter, error);
    if (!entries)
        return NULL;
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        g_autofree char *what = format_entry(entry);
        sheet_add(sheet, TEXT(entry->time), TEXT(entry->name), TEXT(action_names[entry->action]),
                  TEXT(entry->value), TEXT(entry->lot), COUNT_UNLESS_ZERO(entry->submission),
                  COUNT_UNLESS_ZERO(entry->sample), COUNT_UNLESS_ZERO(entry->attempt),
                  TEXT(entry->counted == NOWHERE ? NULL : class_names[entry->counted]),
                  TEXT(entry->part), TEXT(entry->supplier), TEXT(what), TEXT(entry->reason),
                  COUNT_UNLESS_ZERO(entry->delivery));
    }
    return sheet;
}
