#include "db/store/lot_rows.h"

#include "db/sql/row.h"
#include "db/sql/sql.h"

static char read_code_letter(Rows *row, const char *column)
{
    char letter[2];
    row_text(row, column, letter, sizeof letter);
    return letter[0];
}

static void read_plans(Store *store, Lot *lot)
{
    static const char sql[] = "SELECT class, standard, level, letter, severity, scheme, aql,"
                              "   plan_letter, n, ac, re, n2, ac2, re2, reason, reported"
                              " FROM plans_recounted"
                              " WHERE lot_id = ?";
    Rows *row = sql_query(store, sql, "l", lot->id);
    while (sql_row(store, row)) {
        ClassPlan *plan = &lot->plans[row_enum(row, "class", counted_class_names)];
        lot->standard = row_enum(row, "standard", standard_names);
        lot->level = row_enum(row, "level", level_names);
        lot->letter = read_code_letter(row, "letter");
        plan->severity = row_enum(row, "severity", severity_names);
        plan->scheme = row_enum(row, "scheme", scheme_names);
        plan->aql = row_real(row, "aql");
        plan->letter = read_code_letter(row, "plan_letter");
        plan->n = row_int64(row, "n");
        plan->ac = row_int64(row, "ac");
        plan->re = row_int64(row, "re");
        plan->n2 = row_int64(row, "n2");
        plan->ac2 = row_int64(row, "ac2");
        plan->re2 = row_int64(row, "re2");
        row_text(row, "reason", plan->reason, sizeof plan->reason);
        /* Only an imported past inspection has a reported count. Other lots count their units. */
        plan->found[0] = row_int64(row, "reported");
    }
}

Rows *lot_rows_query_failed_units(Store *store, int64_t lot_id)
{
    /* SQLite has no statistics here, and would not choose this index by itself. */
    static const char sql[] = "SELECT sample, major, minor"
                              " FROM units INDEXED BY failed_units"
                              " WHERE lot_id = ? AND major + minor > 0"
                              " ORDER BY sample";
    return sql_query(store, sql, "l", lot_id);
}

/* A plan with a high AQL counts defects. Any other counts defective units. */
static void count_against_plan(ClassPlan *plan, uint32_t sample, uint32_t defects)
{
    const uint32_t count = plan->aql > AQL_MAX_PERCENT_DEFECTIVE ? defects : MIN(defects, 1);
    plan->found_in_all += count;
    if (sample <= plan->n)
        plan->found[0] += count;
    else if (sample <= plan->n + plan->n2)
        plan->found[1] += count;
}

static void count_failures(Store *store, Lot *lot)
{
    Rows *row = lot_rows_query_failed_units(store, lot->id);
    while (sql_row(store, row)) {
        const uint32_t sample = row_int64(row, "sample");
        count_against_plan(&lot->plans[CLASS_MAJOR], sample, row_int64(row, "major"));
        count_against_plan(&lot->plans[CLASS_MINOR], sample, row_int64(row, "minor"));
        lot->failed++;
    }
}

static void read_holds(Store *store, Lot *lot)
{
    static const char sql[] =
        "SELECT kind, reason FROM standing_holds WHERE lot_id = ? ORDER BY id";
    g_autoptr(GString) reasons = g_string_new("");
    Rows *row = sql_query(store, sql, "l", lot->id);
    while (sql_row(store, row)) {
        lot->holds |= 1U << row_enum(row, "kind", hold_names);
        g_autofree char *reason = row_dup_text(row, "reason");
        g_string_append_printf(reasons, "%s%s", reasons->len ? "\n" : "", reason);
    }
    lot->hold_reasons = lot->holds ? g_intern_string(reasons->str) : NULL;
}

static Lot read_lot(Store *store, Rows *row)
{
    Lot lot = {.id = row_int64(row, "id")};
    lot.delivery = row_int64(row, "delivery");
    lot.submission = row_int64(row, "submission");
    row_text(row, "lot", lot.code, sizeof lot.code);
    row_text(row, "part", lot.part, sizeof lot.part);
    row_text(row, "supplier", lot.supplier, sizeof lot.supplier);
    lot.quantity = row_int64(row, "quantity");
    row_text(row, "received", lot.received, sizeof lot.received);
    row_text(row, "closed", lot.closed, sizeof lot.closed);
    lot.turn = row_int64(row, "turn");
    lot.status = row_enum(row, "status", status_names);
    lot.origin = row_enum(row, "origin", origin_names);
    lot.simulated = row_bool(row, "simulated");
    lot.seed = row_int64(row, "seed");
    lot.packing.tray_rows = row_int64(row, "tray_rows");
    lot.packing.tray_columns = row_int64(row, "tray_columns");
    lot.packing.box_trays = row_int64(row, "box_trays");
    row_text(row, "order_number", lot.order, sizeof lot.order);
    row_text(row, "delivery_note", lot.delivery_note, sizeof lot.delivery_note);
    row_text(row, "first_received", lot.first_received, sizeof lot.first_received);
    lot.migrated = row_bool(row, "delivery_migrated");
    lot.disposition = row_optional_enum(row, "disposition", disposition_names);
    lot.tested = row_int64(row, "tested");
    lot.incomplete = row_int64(row, "incomplete");
    lot.rejected_by_qa = row_bool(row, "rejected_by_qa");
    lot.cancelled = row_bool(row, "cancelled");
    read_holds(store, &lot);
    read_plans(store, &lot);
    count_failures(store, &lot);
    return lot;
}

GArray *lot_rows_read(Store *store, Rows *rows)
{
    GArray *lots = g_array_new(FALSE, FALSE, sizeof(Lot));
    while (sql_row(store, rows)) {
        const Lot lot = read_lot(store, rows);
        g_array_append_val(lots, lot);
    }
    return lots;
}

Lot lot_rows_read_one(Store *store, Rows *rows)
{
    Lot lot = {0};
    while (sql_row(store, rows))
        lot = read_lot(store, rows);
    return lot;
}
