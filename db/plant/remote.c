#include "db/plant/remote.h"

#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/filter_sql.h"
#include "db/store/suppliers.h"

bool remote_standing(Store *local, const Lot *lot, int32_t *standing, GError **error)
{
    /* A cancelled lot still counts if anything was found against it. A lot that was started at a
     * station has no true day of receipt or supplier, so it is matched more widely. A row that was
     * fetched before format 4 has neither `received` nor `standing`. */
    static const char sql[] =
        "SELECT coalesce(standing, upper(status)) AS standing"
        " FROM abroad_lots"
        " WHERE lot_key = ?1"
        "   AND (cancelled IS NOT 1 OR status = 'rejected' OR found + found2 > 0 OR holds & ?6)"
        "   AND (?2 OR received IS NULL OR (part = ?3 AND CASE origin"
        "     WHEN 'station' THEN received >= ?4"
        "     ELSE received = ?4"
        "       AND supplier IN (SELECT name FROM supplier_names WHERE supplier = ?5)"
        "     END))"
        " ORDER BY received DESC, submission DESC, status <> 'rejected'"
        " LIMIT 1";
    g_autofree char *key = lot_code_key(lot->code);
    const bool started_here = lot->origin == ORIGIN_STATION;
    *standing = NOWHERE;
    store_begin(local, false);
    char supplier[RECORD_TEXT];
    suppliers_find(local, lot->supplier, supplier, NULL);
    Rows *row = sql_query(local, sql, "tittti", key, started_here, lot->part, lot->received,
                          supplier, (int)HOLDS_OF_FAILURE);
    while (sql_row(local, row))
        *standing = row_enum(row, "standing", standing_names);
    return sql_end(local, error);
}

static void read_lot(Rows *row, Lot *lot)
{
    row_text(row, "lot", lot->code, sizeof lot->code);
    lot->quantity = row_int64(row, "quantity");
    lot->submission = row_int64(row, "submission");
    row_text(row, "received", lot->first_received, sizeof lot->first_received);
    row_text(row, "closed", lot->closed, sizeof lot->closed);
    lot->turn = row_int64(row, "turn");
    lot->origin = row_enum(row, "origin", origin_names);
    lot->status = row_enum(row, "status", status_names);
    lot->holds = row_int64(row, "holds");
    lot->cancelled = row_bool(row, "cancelled");
    lot->tested = row_int64(row, "tested");
    lot->standard = row_enum(row, "standard", standard_names);
}

static void read_plan(Rows *row, ClassPlan *plan)
{
    plan->scheme = row_enum(row, "scheme", scheme_names);
    plan->severity = row_enum(row, "severity", severity_names);
    plan->aql = row_real(row, "aql");
    plan->letter = (char)row_int64(row, "letter");
    plan->n = row_int64(row, "n");
    plan->ac = row_int64(row, "ac");
    plan->re = row_int64(row, "re");
    plan->n2 = row_int64(row, "n2");
    plan->ac2 = row_int64(row, "ac2");
    plan->re2 = row_int64(row, "re2");
    plan->found[0] = row_int64(row, "found");
    plan->found[1] = row_int64(row, "found2");
}

static void append_lots(Store *local, const char *part, const char *supplier, GArray *lots)
{
    static const char sql[] =
        "SELECT class, lot, quantity, submission, received, closed, turn, origin, status,"
        "   holds, cancelled, tested, standard,"
        "   scheme, severity, aql, letter, n, ac, re, n2, ac2, re2, found, found2"
        " FROM abroad_lots"
        " WHERE" IN_SERIES " ORDER BY station, id, class";
    /* Each lot has two rows. That of the class "major" comes first, and "minor" completes it. */
    Lot lot = {0};
    Rows *row = series_query(local, sql, part, supplier);
    while (sql_row(local, row)) {
        const DefectClass counted = row_enum(row, "class", counted_class_names);
        read_lot(row, &lot);
        read_plan(row, &lot.plans[counted]);
        if (counted == CLASS_MINOR)
            g_array_append_val(lots, lot);
    }
}

static void append_orders(Store *local, const char *part, const char *supplier, GArray *orders)
{
    static const char sql[] = "SELECT action, class, time, name, value, turn"
                              " FROM abroad_orders"
                              " WHERE" IN_SERIES;
    Rows *row = series_query(local, sql, part, supplier);
    while (sql_row(local, row)) {
        AuditEntry order = {.action = row_enum(row, "action", action_names)};
        order.counted = row_enum(row, "class", counted_class_names);
        row_text(row, "time", order.time, sizeof order.time);
        row_text(row, "name", order.name, sizeof order.name);
        row_text(row, "value", order.value, sizeof order.value);
        order.turn = row_int64(row, "turn");
        g_array_append_val(orders, order);
    }
}

void remote_append_series(Store *local, const char *part, const char *supplier, GArray *lots,
                          GArray *orders)
{
    if (local->is_plant)
        return;
    append_lots(local, part, supplier, lots);
    append_orders(local, part, supplier, orders);
}
