#include "db/store/audit_rows.h"

#include "db/model/audit_entry.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"

static AuditEntry read_entry(Rows *row)
{
    AuditEntry entry = {.id = row_int64(row, "id")};
    entry.action = row_enum(row, "action", action_names);
    row_text(row, "time", entry.time, sizeof entry.time);
    row_text(row, "name", entry.name, sizeof entry.name);
    row_text(row, "value", entry.value, sizeof entry.value);
    row_text(row, "reason", entry.reason, sizeof entry.reason);
    row_text(row, "part", entry.part, sizeof entry.part);
    row_text(row, "supplier", entry.supplier, sizeof entry.supplier);
    entry.lot_id = row_int64(row, "lot_id");
    entry.delivery = row_int64(row, "delivery");
    row_text(row, "lot", entry.lot, sizeof entry.lot);
    entry.submission = row_int64(row, "submission");
    entry.sample = row_int64(row, "sample");
    entry.attempt = row_int64(row, "attempt");
    entry.counted = row_optional_enum(row, "class", counted_class_names);
    entry.turn = row_int64(row, "turn");
    return entry;
}

GArray *audit_rows_read(Store *store, Rows *rows)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(AuditEntry));
    while (sql_row(store, rows)) {
        const AuditEntry entry = read_entry(rows);
        g_array_append_val(entries, entry);
    }
    return entries;
}
