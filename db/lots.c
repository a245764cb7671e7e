#include "db/sql.h"

#define LOTS                                                                                       \
    "SELECT id, lot, part, supplier, quantity, received, status, closed, simulated,"               \
    " (SELECT count(*) FROM attempts WHERE lot_id = lots.id AND verdict <> 'retest'),"             \
    " (SELECT count(*) FROM attempts WHERE lot_id = lots.id AND verdict = 'pass' AND not_checked " \
    "<> '') FROM lots"

bool store_add_lot(Store *store, Lot *lot, GError **error)
{
    sql_begin(store, true);
    if (sql_run(store,
                sql_query(store, "SELECT simulated <> ? FROM lots LIMIT 1", "i", lot->simulated)))
        sql_fail(
            store, STORE_ERROR_INPUT,
            "%s holds %s inspections, which are never mixed with %s ones; choose another database",
            store->path, lot->simulated ? "real" : "simulated",
            lot->simulated ? "simulated" : "real");
    if (sql_run(store, sql_query(store, "SELECT 1 FROM lots WHERE lot = ?", "t", lot->code)))
        sql_fail(store, STORE_ERROR_IO, "another program has just started lot %s", lot->code);
    lot->id =
        sql_run(store, sql_query(store,
                                 "INSERT INTO lots (lot, part, supplier, quantity, received, "
                                 "status, simulated) VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id",
                                 "tttitti", lot->code, lot->part, lot->supplier, lot->quantity,
                                 lot->received, status_names[lot->status], lot->simulated));
    for (int c = 0; c < CLASSES; c++) {
        const ClassPlan *plan = &lot->plans[c];
        sql_run(store,
                sql_query(store,
                          "INSERT INTO plans VALUES (?, ?, ?, ?, ?, ?, char(?), char(?), ?, ?, ?)",
                          "lttttdiiiii", lot->id, class_names[c], standard_names[lot->standard],
                          level_names[lot->level], severity_names[lot->severity], plan->aql,
                          lot->letter, plan->letter, plan->n, plan->ac, plan->re));
    }
    return sql_end(store, error);
}

static void read_plans(Store *store, Lot *lot)
{
    sqlite3_stmt *row = sql_query(
        store,
        "SELECT class, standard, level, severity, unicode(letter), aql, unicode(plan_letter), n, "
        "ac, re,"
        " (SELECT count(*) FROM attempts a WHERE a.lot_id = p.lot_id AND verdict = 'fail' AND "
        "sample <= n"
        " AND EXISTS (SELECT 1 FROM findings f WHERE attempt_id = a.id AND f.class = p.class))"
        " FROM plans p WHERE lot_id = ?",
        "l", lot->id);
    while (sql_row(store, row)) {
        int at = 0;
        ClassPlan *plan = &lot->plans[sql_word(store, row, &at, class_names) % CLASSES];
        lot->standard = sql_word(store, row, &at, standard_names);
        lot->level = sql_word(store, row, &at, level_names);
        lot->severity = sql_word(store, row, &at, severity_names);
        lot->letter = (char)sql_int(row, &at);
        plan->aql = sql_real(row, &at);
        plan->letter = (char)sql_int(row, &at);
        plan->n = sql_int(row, &at);
        plan->ac = sql_int(row, &at);
        plan->re = sql_int(row, &at);
        plan->defective = sql_int(row, &at);
    }
}

static Lot read_lot(Store *store, sqlite3_stmt *row)
{
    Lot lot = {.id = sqlite3_column_int64(row, 0)};
    int at = 1;
    sql_text(row, &at, lot.code, sizeof lot.code);
    sql_text(row, &at, lot.part, sizeof lot.part);
    sql_text(row, &at, lot.supplier, sizeof lot.supplier);
    lot.quantity = sql_int(row, &at);
    sql_text(row, &at, lot.received, sizeof lot.received);
    lot.status = sql_word(store, row, &at, status_names);
    sql_text(row, &at, lot.closed, sizeof lot.closed);
    lot.simulated = sql_int(row, &at);
    lot.tested = sql_int(row, &at);
    lot.incomplete = sql_int(row, &at);
    read_plans(store, &lot);
    return lot;
}

bool store_find_lot(Store *store, const char *code, Lot *lot, GError **error)
{
    *lot = (Lot){0};
    sql_begin(store, false);
    for (sqlite3_stmt *row = sql_query(store, LOTS " WHERE lot = ?", "t", code);
         sql_row(store, row);)
        *lot = read_lot(store, row);
    if (lot->id == 0)
        sql_fail(store, STORE_ERROR_NO_LOT, "%s has no lot '%s'; 'oledqc lots list' lists them",
                 store->path, code);
    return sql_end(store, error);
}

GArray *store_list_lots(Store *store, GError **error)
{
    g_autoptr(GArray) lots = g_array_new(FALSE, FALSE, sizeof(Lot));
    sql_begin(store, false);
    for (sqlite3_stmt *row = sql_query(store, LOTS " ORDER BY id", ""); sql_row(store, row);) {
        const Lot lot = read_lot(store, row);
        g_array_append_val(lots, lot);
    }
    return sql_end(store, error) ? g_steal_pointer(&lots) : NULL;
}
