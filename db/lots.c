#include "db/audit.h"
#include "db/sql.h"

#define LOTS                                                                                       \
    "SELECT id, lot, part, supplier, quantity, submission, received, closed, turn, status,"        \
    " origin, (SELECT value FROM audit WHERE lot_id = l.id AND action = 'dispose' ORDER BY id"     \
    " DESC LIMIT 1), simulated, seed, tray_rows, tray_columns, box_trays,"                         \
    " (SELECT max(sample) FROM units WHERE lot_id = l.id), (SELECT sum(incomplete) FROM slices s"  \
    " WHERE s.lot = l.lot AND s.lot_id = l.id) FROM lots l"

#define FAILED_UNITS                                                                               \
    "SELECT sample, major, minor FROM units" SQL_FAILED_INDEX " WHERE lot_id = ? AND major + "     \
    "minor > 0 ORDER BY sample"

/* An import is of neither kind. */
int64_t lots_kind(Store *store)
{
    return sql_run(
        store,
        sql_query(store,
                  "SELECT 2 - simulated FROM lots WHERE status <> 'pending' AND origin <> 'past'"
                  " UNION ALL SELECT 2 - simulated FROM runs LIMIT 1",
                  ""));
}

void lots_keep_apart(Store *store, bool simulated)
{
    if (lots_kind(store) == 1 + simulated)
        sql_fail(
            store, STORE_ERROR_INPUT,
            "%s holds %s inspections, which are never mixed with %s ones; choose another database",
            store->path, simulated ? "real" : "simulated", simulated ? "simulated" : "real");
}

bool store_is_simulated(Store *store)
{
    store_begin(store, false);
    const int64_t kind = lots_kind(store);
    return sql_end(store, NULL) && kind == 1;
}

/* A restored file with no lots goes on from the stamp that the plant had of it. */
void lots_stamp(Store *store, int64_t id)
{
    sql_run(store,
            sql_query(store,
                      "UPDATE lots SET stamp = 1 + coalesce((SELECT max(stamp) FROM lots),"
                      " (SELECT stamp FROM fetched JOIN marks ON mark = station AND id = 1), 0)"
                      " WHERE id = ? AND status <> 'pending'",
                      "l", id));
}

static void add_plans(Store *store, const Lot *lot)
{
    for (int c = 0; c < CLASSES; c++) {
        const ClassPlan *p = &lot->plans[c];
        sql_run(
            store,
            sql_query(store,
                      "INSERT INTO plans VALUES (?, ?, ?, ?, ?, ?, char(?), char(?), ?, ?, ?, ?,"
                      " nullif(?, 0), ?, ?, ?, ?)",
                      "lttttdiiiiitiiiti", lot->id, class_names[c], standard_names[lot->standard],
                      level_names[lot->level], severity_names[p->severity], p->aql, lot->letter,
                      p->letter, p->n, p->ac, p->re, scheme_names[p->scheme], p->n2,
                      p->n2 ? (int)p->ac2 : -1, p->n2 ? (int)p->re2 : -1, p->reason,
                      lot->origin == ORIGIN_PAST ? (int)p->found[0] : -1));
    }
}

bool store_put_lot(Store *store, Lot *lot, GError **error)
{
    const bool planned = lot->status != LOT_PENDING;
    store_begin(store, true);
    if (planned && lot->origin != ORIGIN_PAST)
        lots_keep_apart(store, lot->simulated);
    const int64_t id = sql_run(
        store,
        sql_query(
            store,
            "INSERT INTO lots (lot, submission, part, supplier, quantity, received, status,"
            " simulated, origin, seed, tray_rows, tray_columns, box_trays) VALUES (?, ?, ?, ?,"
            " ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (lot, submission) DO UPDATE SET (part,"
            " supplier, quantity, received, status, simulated, origin, seed, tray_rows,"
            " tray_columns, box_trays) = (?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13)"
            " WHERE status = 'pending' RETURNING id",
            "tittittitliii", lot->code, lot->submission, lot->part, lot->supplier, lot->quantity,
            lot->received, planned ? "open" : "pending", lot->simulated, origin_names[lot->origin],
            (int64_t)lot->seed, lot->packing.tray_rows, lot->packing.tray_columns,
            lot->packing.box_trays));
    if (id == 0)
        sql_fail(store, STORE_ERROR_IO, "another program has just started lot %s", lot->code);
    lot->id = id;
    if (planned)
        add_plans(store, lot);
    lots_stamp(store, id);
    return sql_end(store, error);
}

bool store_set_status(Store *store, const Lot *lot, const char *name, const char *reason,
                      GError **error)
{
    Entry entry = audit_entry(ACTION_VERDICT, lot, name, reason);
    g_strlcpy(entry.value, status_names[lot->status], sizeof entry.value);
    store_begin(store, true);
    store_add_entry(store, &entry, NULL);
    sql_run(store,
            sql_query(store,
                      "UPDATE lots SET status = ?, closed = nullif(?, ''), turn = ? WHERE id = ?",
                      "ttll", entry.value, lot->closed, lot->turn, lot->id));
    return sql_end(store, error);
}

int64_t store_next_turn(Store *store, const char *part, const char *supplier)
{
#define SERIES " lower(part) = lower(?1) AND lower(supplier) = lower(?2)"
    const int64_t last = sql_run(
        store, sql_query(store,
                         "SELECT max(turn) FROM (SELECT max(turn) AS turn FROM lots WHERE" SERIES
                         " UNION ALL SELECT turn FROM audit WHERE lot_id IS NULL AND" SERIES
                         " UNION ALL SELECT max(turn) FROM abroad_lots WHERE" SERIES
                         " UNION ALL SELECT turn FROM abroad_orders WHERE" SERIES ")",
                         "tt", part, supplier));
    const int64_t now = g_get_real_time();
    return MAX(now, last + 1);
}

static char read_letter(Rows *row, int *at)
{
    char letter[2];
    sql_text(row, at, letter, sizeof letter);
    return *letter;
}

static void read_plans(Store *store, Lot *lot)
{
    Rows *row = sql_query(store,
                          "SELECT class, standard, level, letter, severity, scheme, aql,"
                          " plan_letter, n, ac, re, n2, ac2, re2, reason, reported"
                          " FROM plans_recounted WHERE lot_id = ?",
                          "l", lot->id);
    while (sql_row(store, row)) {
        int at = 0;
        ClassPlan *plan = &lot->plans[sql_word(store, row, &at, counted_names)];
        lot->standard = sql_word(store, row, &at, standard_names);
        lot->level = sql_word(store, row, &at, level_names);
        lot->letter = read_letter(row, &at);
        plan->severity = sql_word(store, row, &at, severity_names);
        plan->scheme = sql_word(store, row, &at, scheme_names);
        plan->aql = sql_real(row, &at);
        plan->letter = read_letter(row, &at);
        uint32_t *const numbers[] = {&plan->n,  &plan->ac,  &plan->re,
                                     &plan->n2, &plan->ac2, &plan->re2};
        for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
            *numbers[i] = sql_long(row, &at);
        sql_text(row, &at, plan->reason, sizeof plan->reason);
        plan->found[0] = sql_long(row, &at);
    }
}

static void count_failures(Store *store, Lot *lot)
{
    Rows *row = sql_query(store, FAILED_UNITS, "l", lot->id);
    for (; sql_row(store, row); lot->failed++) {
        int at = 0;
        const uint32_t sample = sql_long(row, &at);
        for (int c = 0; c < CLASSES; c++) {
            ClassPlan *plan = &lot->plans[c];
            const uint32_t defects = sql_long(row, &at);
            if (sample <= plan->n + plan->n2)
                plan->found[sample > plan->n] +=
                    plan->aql > AQL_MOST_OF_UNITS ? defects : !!defects;
        }
    }
}

static Lot read_lot(Store *store, Rows *row)
{
    int at = 0;
    char disposition[16];
    Lot lot = {.id = sql_long(row, &at)};
    sql_text(row, &at, lot.code, sizeof lot.code);
    sql_text(row, &at, lot.part, sizeof lot.part);
    sql_text(row, &at, lot.supplier, sizeof lot.supplier);
    lot.quantity = sql_long(row, &at);
    lot.submission = sql_long(row, &at);
    sql_text(row, &at, lot.received, sizeof lot.received);
    sql_text(row, &at, lot.closed, sizeof lot.closed);
    lot.turn = sql_long(row, &at);
    lot.status = sql_word(store, row, &at, status_names);
    lot.origin = sql_word(store, row, &at, origin_names);
    sql_text(row, &at, disposition, sizeof disposition);
    lot.disposition = name_index(disposition_names, disposition);
    lot.simulated = sql_long(row, &at);
    lot.seed = sql_long(row, &at);
    lot.packing.tray_rows = sql_long(row, &at);
    lot.packing.tray_columns = sql_long(row, &at);
    lot.packing.box_trays = sql_long(row, &at);
    lot.tested = sql_long(row, &at);
    lot.incomplete = sql_long(row, &at);
    read_plans(store, &lot);
    count_failures(store, &lot);
    return lot;
}

bool store_find_lot(Store *store, const char *code, uint32_t submission, Lot *lot, GError **error)
{
    Lot found = {0};
    store_begin(store, false);
    Rows *row = sql_query(
        store, LOTS " WHERE lot = ? AND ? IN (0, submission) ORDER BY submission DESC, id LIMIT 1",
        "ti", code, submission);
    while (sql_row(store, row))
        found = read_lot(store, row);
    *lot = found;
    return sql_end(store, error);
}

bool store_need_lot(Store *store, const char *code, uint32_t submission, Lot *lot, GError **error)
{
    if (!store_find_lot(store, code, submission, lot, error))
        return false;
    if (lot->id == 0)
        g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT,
                    "%s has no %slot '%s'; 'oledqc lots list' lists them", store->path,
                    submission > 1 ? "such submission of " : "", code);
    return lot->id != 0;
}

static GArray *read_lots(Store *store, Rows *row, GError **error)
{
    GArray *lots = g_array_new(FALSE, FALSE, sizeof(Lot));
    while (sql_row(store, row)) {
        const Lot lot = read_lot(store, row);
        g_array_append_val(lots, lot);
    }
    return sql_end_list(store, lots, error);
}

GArray *store_list_lots(Store *store, const Filter *filter, GError **error)
{
    store_begin(store, false);
    return read_lots(store,
                     sql_filtered(store,
                                  LOTS " WHERE (?1 IS NULL OR lot = ?1)" SQL_FILTER(
                                      "l", "received") " ORDER BY id",
                                  filter),
                     error);
}

GArray *lots_changed(Store *store, int64_t station, int64_t stamp)
{
    store_begin(store, false);
    return read_lots(
        store, sql_query(store, LOTS " WHERE id >> 40 = ? AND stamp > ?", "ll", station, stamp),
        NULL);
}

GArray *store_search_lots(Store *store, const char *text, int32_t most, GError **error)
{
#define ORDER " ORDER BY lot IS NOT ?1, status <> 'open', received DESC, id DESC"
    store_begin(store, false);
    return read_lots(store,
                     sql_query(store,
                               LOTS " WHERE id IN (SELECT id FROM lots WHERE CASE WHEN ?1 IS NULL "
                                    "THEN status IN ('open', 'pending') ELSE"
                                    " instr(lower(lot || ' ' || part || ' ' || supplier || ' ' || "
                                    "status), lower(?1)) END" ORDER " LIMIT ?2)" ORDER,
                               "ti", text, most),
                     error);
}

GArray *store_failed_samples(Store *store, const Lot *lot, GError **error)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    store_begin(store, false);
    for (Rows *row = sql_query(store, FAILED_UNITS, "l", lot->id); sql_row(store, row);) {
        const uint32_t sample = sql_long(row, &(int){0});
        g_array_append_val(samples, sample);
    }
    return sql_end_list(store, samples, error);
}
