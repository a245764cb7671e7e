#include "db/store/audit.h"

#include "db/sql/insert.h"
#include "db/store/audit_rows.h"
#include "db/store/filter_sql.h"
#include "db/store/stamps.h"
#include "db/store/suppliers.h"

bool store_add_entry(Store *store, const AuditEntry *entry, GError **error)
{
    const SqlField fields[] = {
        field_text("action", action_names[entry->action]),
        field_text("time", entry->time),
        field_text("name", entry->name),
        field_text("value", entry->value),
        field_text("reason", entry->reason),
        field_text("part", entry->part),
        field_text("supplier", entry->supplier),
        field_int_or_null("lot_id", entry->lot_id),
        field_int_or_null("sample", entry->sample),
        field_int_or_null("attempt", entry->attempt),
        field_text("class", entry->counted == NOWHERE ? NULL : class_names[entry->counted]),
        field_int_or_null("turn", entry->turn),
        {0},
    };
    store_begin(store, true);
    sql_insert(store, "audit", fields);
    suppliers_add(store, entry->supplier);
    stamp_lot(store, entry->lot_id);
    return sql_end(store, error);
}

GArray *store_list_entries(Store *store, const Filter *filter, GError **error)
{
    /* Without this hint, SQLite reads the whole trail to find the entries of one lot code. */
    const char *join_hint = filter->lot ? "l.id > 0 AND" : "";
    g_autofree char *condition = filter_condition("a", "substr(time, 1, 10)");
    g_autofree char *sql = g_strdup_printf(SELECT_ENTRIES " WHERE %s %s AND %s ORDER BY a.id",
                                           join_hint, filter_lot_condition(filter), condition);
    store_begin(store, false);
    GArray *entries = audit_rows_read(store, filter_query(store, sql, filter));
    return sql_end_list(store, entries, error);
}

GArray *store_list_orders(Store *store, const char *part, const char *supplier, GError **error)
{
    static const char sql[] =
        SELECT_ENTRIES " WHERE lot_id IS NULL AND a.turn IS NOT NULL"
                       "   AND lower(a.part) = lower(?1)"
                       "   AND a.supplier IN (SELECT name FROM supplier_names WHERE supplier = ?2)"
                       " ORDER BY a.turn";
    store_begin(store, false);
    GArray *orders = audit_rows_read(store, series_query(store, sql, part, supplier));
    return sql_end_list(store, orders, error);
}
