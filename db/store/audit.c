#include "db/store/audit.h"

#include "db/sql/sql.h"
#include "db/store/suppliers.h"
#include "db/store/waivers.h"

const char *const action_names[] = {"verdict", "dispose", "resubmit", "void",    "amend",
                                    "recount", "approve", "normal",   "restart", "account",
                                    "hold",    "lift",    "release",  "reject",  "cancel",
                                    "waive",   "unwaive", "supplier", "merge",   NULL};

#define ENTRIES                                                                                    \
    "SELECT action, time, name, value, reason, a.part, a.supplier, lot_id, lot, submission,"       \
    " sample, attempt, class, a.turn, a.id, delivery FROM audit a LEFT JOIN lots l ON l.id = "     \
    "lot_id"

Entry audit_entry(Action action, const Lot *lot, const char *name, const char *reason)
{
    Entry entry = {.action = action, .counted = NOWHERE};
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

bool store_add_entry(Store *store, const Entry *e, GError **error)
{
    store_begin(store, true);
    sql_run(store, sql_query(store,
                             "INSERT INTO audit VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0),"
                             " nullif(?, 0), nullif(?, 0), ?, nullif(?, 0))",
                             "tttttttliitl", action_names[e->action], e->time, e->name, e->value,
                             e->reason, e->part, e->supplier, e->lot_id, e->sample, e->attempt,
                             e->counted == NOWHERE ? NULL : class_names[e->counted], e->turn));
    suppliers_add(store, e->supplier);
    lots_stamp(store, e->lot_id);
    return sql_end(store, error);
}

static GArray *read_entries(Store *store, Rows *row, GError **error)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    while (sql_row(store, row)) {
        int at = 0;
        char counted[16];
        Entry e = {.action = sql_word(store, row, &at, action_names)};
        sql_text(row, &at, e.time, sizeof e.time);
        sql_text(row, &at, e.name, sizeof e.name);
        sql_text(row, &at, e.value, sizeof e.value);
        sql_text(row, &at, e.reason, sizeof e.reason);
        sql_text(row, &at, e.part, sizeof e.part);
        sql_text(row, &at, e.supplier, sizeof e.supplier);
        e.lot_id = sql_long(row, &at);
        sql_text(row, &at, e.lot, sizeof e.lot);
        e.submission = sql_long(row, &at);
        e.sample = sql_long(row, &at);
        e.attempt = sql_long(row, &at);
        sql_text(row, &at, counted, sizeof counted);
        e.counted = name_index(counted_names, counted);
        e.turn = sql_long(row, &at);
        e.id = sql_long(row, &at);
        e.delivery = sql_long(row, &at);
        g_array_append_val(entries, e);
    }
    return sql_end_list(store, entries, error);
}

GArray *store_list_entries(Store *store, const Filter *filter, GError **error)
{
    /* Without this, SQLite reads the whole trail to find one code's entries. */
    const char *of_a_lot = filter->lot ? "l.id > 0 AND " : "";
    g_autofree char *sql =
        g_strconcat(ENTRIES " WHERE ", of_a_lot, sql_lot_condition(filter),
                    SQL_FILTER("a", "substr(time, 1, 10)") " ORDER BY a.id", NULL);
    store_begin(store, false);
    return read_entries(store, sql_filtered(store, sql, filter), error);
}

GArray *store_list_orders(Store *store, const char *part, const char *supplier, GError **error)
{
    store_begin(store, false);
    return read_entries(store,
                        sql_of_series(store,
                                      ENTRIES
                                      " WHERE lot_id IS NULL AND a.turn IS NOT NULL AND" SQL_SERIES(
                                          "a") " ORDER BY a.turn",
                                      part, supplier),
                        error);
}

GArray *waivers_list(Store *store, GError **error)
{
    store_begin(store, false);
    return read_entries(store,
                        sql_query(store,
                                  ENTRIES " WHERE ? = 0 AND action = 'waive' AND a.id IN (SELECT"
                                          " max(id) FROM audit WHERE lot_id IS NULL AND action IN"
                                          " ('waive', 'unwaive') GROUP BY value) ORDER BY a.id",
                                  "i", store->is_plant),
                        error);
}

GArray *audit_orders_after(Store *store, int64_t after, int64_t before)
{
    store_begin(store, false);
    return read_entries(
        store,
        sql_query(
            store,
            ENTRIES
            " WHERE lot_id IS NULL AND a.turn IS NOT NULL AND a.id > ? AND a.id < ? ORDER BY a.id",
            "ll", after, before),
        NULL);
}
