#include "db/store/lot_writes.h"

#include "db/sql/insert.h"
#include "db/sql/sql.h"
#include "db/store/audit.h"
#include "db/store/data_source.h"
#include "db/store/filter_sql.h"
#include "db/store/part_files.h"
#include "db/store/stamps.h"
#include "db/store/suppliers.h"

static void put_plan(Store *store, const Lot *lot, DefectClass counted)
{
    const ClassPlan *plan = &lot->plans[counted];
    const bool is_double = plan->n2 > 0;
    const char lot_letter[] = {lot->letter, '\0'};
    const char plan_letter[] = {plan->letter, '\0'};
    const SqlField fields[] = {
        field_int("lot_id", lot->id),
        field_text("class", class_names[counted]),
        field_text("standard", standard_names[lot->standard]),
        field_text("level", level_names[lot->level]),
        field_text("severity", severity_names[plan->severity]),
        field_real("aql", plan->aql),
        field_text("letter", lot_letter),
        field_text("plan_letter", plan_letter),
        field_int("n", plan->n),
        field_int("ac", plan->ac),
        field_int("re", plan->re),
        field_text("scheme", scheme_names[plan->scheme]),
        field_int_if("n2", is_double, plan->n2),
        field_int_if("ac2", is_double, plan->ac2),
        field_int_if("re2", is_double, plan->re2),
        field_text("reason", plan->reason),
        field_int_if("reported", lot->origin == ORIGIN_PAST, plan->found[0]),
        {0},
    };
    sql_upsert(store, "plans", fields);
}

/* Adds a pending row with only the columns that identify the lot. Returns its id, or 0 if that
 * submission of the delivery exists already. */
static int64_t insert_pending(Store *store, const Lot *lot)
{
    static const char sql[] = "INSERT INTO lots (id, delivery, submission, lot, lot_key,"
                              "                  part, supplier, quantity, status, simulated)"
                              " VALUES (?, ?, ?, ?, ?,"
                              "         '', '', 0, 'pending', 0)"
                              " ON CONFLICT DO NOTHING"
                              " RETURNING id";
    const int64_t id = 1 + sql_run(store, sql_query(store, "SELECT max(id) FROM lots", ""));
    const int64_t delivery = lot->delivery ? lot->delivery : id;
    g_autofree char *key = lot_code_key(lot->code);
    return sql_run(store,
                   sql_query(store, sql, "llitt", id, delivery, lot->submission, lot->code, key));
}

/* Writes what is known of the delivery into the lot's row. Returns the delivery's number, or 0 if
 * the row may no longer change. */
static int64_t update_lot(Store *store, const Lot *lot, int64_t part_file_id)
{
    static const char sql[] =
        "UPDATE lots AS l"
        " SET part = ?, supplier = ?, quantity = ?, received = ?,"
        "   simulated = ?, origin = ?, seed = ?,"
        "   tray_rows = ?, tray_columns = ?, box_trays = ?,"
        "   order_number = nullif(?, ''), delivery_note = nullif(?, ''),"
        "   part_file_id = nullif(?, 0)"
        " WHERE id = ? AND (status = 'pending' OR (status = 'open'"
        "   AND EXISTS (SELECT 1 FROM audit WHERE lot_id = l.id AND action = 'amend')"
        "   AND NOT EXISTS (SELECT 1 FROM attempts WHERE lot_id = l.id)))"
        " RETURNING delivery";
    const Packing *packing = &lot->packing;
    // clang-format off
    return sql_run(store, sql_query(store, sql, "ttit" "itl" "iii" "tt" "l" "l",
                                    lot->part, lot->supplier, lot->quantity, lot->received,
                                    lot->simulated, origin_names[lot->origin], (int64_t)lot->seed,
                                    packing->tray_rows, packing->tray_columns, packing->box_trays,
                                    lot->order, lot->delivery_note,
                                    part_file_id,
                                    lot->id));
    // clang-format on
}

static int64_t add_part_file(Store *store, const Part *part)
{
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, part->text, -1);
    return part_files_add(store, part, sha256);
}

static void open_with_plans(Store *store, const Lot *lot)
{
    static const char sql[] = "UPDATE lots SET status = 'open' WHERE id = ? AND status = 'pending'";
    put_plan(store, lot, CLASS_MAJOR);
    put_plan(store, lot, CLASS_MINOR);
    sql_run(store, sql_query(store, sql, "l", lot->id));
}

bool store_put_lot(Store *store, Lot *lot, const Part *part, GError **error)
{
    const bool planned = lot->status != LOT_PENDING;
    Lot stored = *lot;
    store_begin(store, true);
    if (planned && lot->origin != ORIGIN_PAST)
        data_source_check(store, lot->simulated);
    if (!stored.id)
        stored.id = insert_pending(store, lot);
    const int64_t part_file_id = planned && part ? add_part_file(store, part) : 0;
    stored.delivery = update_lot(store, &stored, part_file_id);
    if (stored.delivery == 0)
        sql_fail(store, STORE_ERROR_IO, "another program has just started lot %s", lot->code);
    if (planned)
        open_with_plans(store, &stored);
    suppliers_add(store, lot->supplier);
    stamp_lot(store, stored.id);
    if (!sql_end(store, error))
        return false;
    *lot = stored;
    return true;
}

bool store_set_status(Store *store, const Lot *lot, const char *name, const char *reason,
                      GError **error)
{
    static const char sql[] = "UPDATE lots"
                              " SET status = ?, closed = nullif(?, ''), turn = ?"
                              " WHERE id = ?";
    const char *status = status_names[lot->status];
    AuditEntry entry = audit_entry(ACTION_VERDICT, lot, name, reason);
    g_strlcpy(entry.value, status, sizeof entry.value);
    store_begin(store, true);
    /* The entry comes first, because a trigger refuses a new status that the audit trail lacks. */
    store_add_entry(store, &entry, NULL);
    sql_run(store, sql_query(store, sql, "ttll", status, lot->closed, lot->turn, lot->id));
    return sql_end(store, error);
}

int64_t store_next_turn(Store *store, const char *part, const char *supplier)
{
    /* Verdicts and switching orders both have turns, at this station and at the others. */
    static const char *const last_turn_queries[] = {
        "SELECT max(turn) FROM lots WHERE" IN_SERIES,
        "SELECT max(turn) FROM audit WHERE lot_id IS NULL AND" IN_SERIES,
        "SELECT max(turn) FROM abroad_lots WHERE" IN_SERIES,
        "SELECT max(turn) FROM abroad_orders WHERE" IN_SERIES,
    };
    int64_t turn = g_get_real_time();
    for (size_t i = 0; i < G_N_ELEMENTS(last_turn_queries); i++) {
        const int64_t last =
            sql_run(store, series_query(store, last_turn_queries[i], part, supplier));
        turn = MAX(turn, last + 1);
    }
    return turn;
}
