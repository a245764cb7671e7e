#include "db/sql/sql.h"
#include "db/store/audit.h"
#include "db/store/suppliers.h"

#define HAS_ENTRY(action)                                                                          \
    "EXISTS (SELECT 1 FROM audit WHERE lot_id = l.id AND action = '" action "')"
// clang-format off
#define LOTS \
    "SELECT id, lot, part, supplier, quantity, submission, received, closed, turn, status," \
    " origin, (SELECT value FROM dispositions WHERE lot_id = l.id ORDER BY id" \
    " DESC LIMIT 1), simulated, seed, tray_rows, tray_columns, box_trays," \
    " (SELECT max(sample) FROM units WHERE lot_id = l.id), (SELECT sum(incomplete) FROM slices s" \
    " WHERE s.delivery = l.delivery AND s.lot_id = l.id), delivery, (SELECT received FROM lots" \
    " WHERE id = l.delivery), order_number, delivery_note," \
    " (SELECT migrated FROM lots WHERE id = l.delivery)," \
    " CAST(" HAS_ENTRY("reject") " AS INTEGER), CAST(" HAS_ENTRY("cancel") " AS INTEGER) FROM lots l"
// clang-format on

#define FAILED_UNITS                                                                               \
    "SELECT sample, major, minor FROM units" SQL_FAILED_INDEX " WHERE lot_id = ? AND major + "     \
    "minor > 0 ORDER BY sample"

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

#define PLAN_COLUMNS                                                                               \
    "standard, level, severity, aql, letter, plan_letter, n, ac, re, scheme, n2, ac2, re2, "       \
    "reason, reported"

static void add_plans(Store *store, const Lot *lot)
{
    for (int c = 0; c < CLASSES; c++) {
        const ClassPlan *p = &lot->plans[c];
        sql_run(store,
                sql_query(
                    store,
                    "INSERT INTO plans (lot_id, class, " PLAN_COLUMNS ") VALUES (?, ?, ?, ?, ?, ?,"
                    " char(?), char(?), ?, ?, ?, ?, nullif(?, 0), ?, ?, ?, ?) ON CONFLICT DO UPDATE"
                    " SET (" PLAN_COLUMNS ") = (?3, ?4, ?5, ?6, char(?7), char(?8), ?9, ?10, ?11,"
                    " ?12, nullif(?13, 0), ?14, ?15, ?16, ?17)",
                    "lttttdiiiiitiiiti", lot->id, class_names[c], standard_names[lot->standard],
                    level_names[lot->level], severity_names[p->severity], p->aql, lot->letter,
                    p->letter, p->n, p->ac, p->re, scheme_names[p->scheme], p->n2,
                    p->n2 ? (int)p->ac2 : -1, p->n2 ? (int)p->re2 : -1, p->reason,
                    lot->origin == ORIGIN_PAST ? (int)p->found[0] : -1));
    }
}

/* Returns the new row's id, or 0 if that submission of the delivery exists already. */
static int64_t insert_pending(Store *store, const Lot *lot)
{
    g_autofree char *key = lot_code_key(lot->code);
    const int64_t id = 1 + sql_run(store, sql_query(store, "SELECT max(id) FROM lots", ""));
    return sql_run(
        store, sql_query(store,
                         "INSERT INTO lots (id, delivery, submission, lot, lot_key, part, supplier,"
                         " quantity, status, simulated) VALUES (?, ?, ?, ?, ?, '', '', 0,"
                         " 'pending', 0) ON CONFLICT DO NOTHING RETURNING id",
                         "llitt", id, lot->delivery ? lot->delivery : id, lot->submission,
                         lot->code, key));
}

/* Returns the lot's delivery number, or 0 if the row can no longer change. */
static int64_t rewrite(Store *store, const Lot *lot, int64_t id, int64_t part_file)
{
    // clang-format off
    static const char sql[] =
        "UPDATE lots AS l SET (part, supplier, quantity, received, simulated, origin, seed,"
        " tray_rows, tray_columns, box_trays, order_number, delivery_note, part_file_id) = (?, ?, ?,"
        " ?, ?, ?, ?, ?, ?, ?, nullif(?, ''), nullif(?, ''), nullif(?, 0)) WHERE id = ? AND"
        " (status = 'pending' OR (status = 'open' AND " HAS_ENTRY("amend") " AND NOT EXISTS"
        " (SELECT 1 FROM attempts WHERE lot_id = l.id))) RETURNING delivery";
    // clang-format on
    return sql_run(
        store, sql_query(store, sql, "ttititliiittll", lot->part, lot->supplier, lot->quantity,
                         lot->received, lot->simulated, origin_names[lot->origin],
                         (int64_t)lot->seed, lot->packing.tray_rows, lot->packing.tray_columns,
                         lot->packing.box_trays, lot->order, lot->delivery_note, part_file, id));
}

bool store_put_lot(Store *store, Lot *lot, const Part *part, GError **error)
{
    const bool planned = lot->status != LOT_PENDING;
    g_autofree char *sha256 =
        part ? g_compute_checksum_for_string(G_CHECKSUM_SHA256, part->text, -1) : NULL;
    Lot stored = *lot;
    store_begin(store, true);
    if (planned && lot->origin != ORIGIN_PAST)
        lots_keep_apart(store, lot->simulated);
    stored.id = lot->id ? lot->id : insert_pending(store, lot);
    stored.delivery = rewrite(store, lot, stored.id,
                              planned && part ? units_keep_part_file(store, part, sha256) : 0);
    if (stored.delivery == 0)
        sql_fail(store, STORE_ERROR_IO, "another program has just started lot %s", lot->code);
    if (planned) {
        add_plans(store, &stored);
        sql_run(store,
                sql_query(store,
                          "UPDATE lots SET status = 'open' WHERE id = ? AND status = 'pending'",
                          "l", stored.id));
    }
    suppliers_add(store, lot->supplier);
    lots_stamp(store, stored.id);
    if (!sql_end(store, error))
        return false;
    *lot = stored;
    return true;
}

#define HAS_RECEIPT(text)                                                                          \
    "instr('" RECEIPT_END "' || receipt || '" RECEIPT_END "', '" RECEIPT_END "' || " text          \
    " || '" RECEIPT_END "')"

bool store_add_receipt(Store *store, const Lot *lot, const char *receipt, GError **error)
{
    // clang-format off
    static const char sql[] =
        "UPDATE lots SET receipt = coalesce(receipt || '" RECEIPT_END "', '') || ?1 WHERE id = ?2"
        " AND (receipt IS NULL OR NOT " HAS_RECEIPT("?1") ")";
    // clang-format on
    store_begin(store, true);
    sql_run(store, sql_query(store, sql, "tl", receipt, lot->id));
    return sql_end(store, error);
}

GStrv store_list_receipts(Store *store, const Lot *lot, GError **error)
{
    g_autofree char *text = NULL;
    store_begin(store, false);
    for (Rows *row =
             sql_query(store, "SELECT coalesce(receipt, '') FROM lots WHERE id = ?", "l", lot->id);
         sql_row(store, row);) {
        g_free(text);
        text = sql_string(row, &(int){0});
    }
    return sql_end(store, error) ? g_strsplit(text ? text : "", RECEIPT_END, -1) : NULL;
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
    // clang-format off
    static const char sql[] =
        "SELECT max(turn) FROM (SELECT max(turn) AS turn FROM lots t WHERE" SQL_SERIES("t")
        " UNION ALL SELECT turn FROM audit t WHERE lot_id IS NULL AND" SQL_SERIES("t")
        " UNION ALL SELECT max(turn) FROM abroad_lots t WHERE" SQL_SERIES("t")
        " UNION ALL SELECT turn FROM abroad_orders t WHERE" SQL_SERIES("t") ")";
    // clang-format on
    const int64_t last = sql_run(store, sql_of_series(store, sql, part, supplier));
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
            const uint32_t count = plan->aql > AQL_MOST_OF_UNITS ? defects : !!defects;
            plan->found_in_all += count;
            if (sample <= plan->n + plan->n2)
                plan->found[sample > plan->n] += count;
        }
    }
}

static void read_holds(Store *store, Lot *lot)
{
    g_autoptr(GString) reasons = g_string_new("");
    for (Rows *row = sql_query(
             store, "SELECT kind, reason FROM standing_holds WHERE lot_id = ? ORDER BY id", "l",
             lot->id);
         sql_row(store, row);) {
        int at = 0;
        lot->holds |= 1U << sql_word(store, row, &at, hold_names);
        g_autofree char *reason = sql_string(row, &at);
        g_string_append_printf(reasons, "%s%s", reasons->len ? "\n" : "", reason);
    }
    lot->hold_reasons = lot->holds ? g_intern_string(reasons->str) : NULL;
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
    lot.delivery = sql_long(row, &at);
    sql_text(row, &at, lot.first_received, sizeof lot.first_received);
    sql_text(row, &at, lot.order, sizeof lot.order);
    sql_text(row, &at, lot.delivery_note, sizeof lot.delivery_note);
    lot.migrated = sql_long(row, &at);
    lot.rejected_by_qa = sql_long(row, &at);
    lot.cancelled = sql_long(row, &at);
    read_holds(store, &lot);
    read_plans(store, &lot);
    count_failures(store, &lot);
    return lot;
}

static bool read_one_lot(Store *store, Rows *row, Lot *lot, GError **error)
{
    Lot found = {0};
    while (sql_row(store, row))
        found = read_lot(store, row);
    *lot = found;
    return sql_end(store, error);
}

bool store_get_lot(Store *store, int64_t delivery, uint32_t submission, Lot *lot, GError **error)
{
    store_begin(store, false);
    return read_one_lot(store,
                        sql_query(store,
                                  LOTS " WHERE delivery = ? AND ? IN (0, submission) ORDER BY"
                                       " submission DESC LIMIT 1",
                                  "li", delivery, submission),
                        lot, error);
}

bool store_find_receipt(Store *store, const char *stem, const char *receipt, Lot *lot,
                        GError **error)
{
    // clang-format off
    static const char sql[] =
        LOTS " WHERE receipt >= ?1 AND receipt < ?1 || char(1114111) AND " HAS_RECEIPT("?2")
        " LIMIT 1";
    // clang-format on
    store_begin(store, false);
    return read_one_lot(store, sql_query(store, sql, "tt", stem, receipt), lot, error);
}

bool store_find_migrated(Store *store, const char *code, Lot *lot, GError **error)
{
    static const char sql[] =
        LOTS " WHERE id = (SELECT min(id) FROM lots WHERE lot = ?) AND migrated = 1";
    store_begin(store, false);
    return read_one_lot(store, sql_query(store, sql, "t", code), lot, error);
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
    /* An import asks for one code and day, and a code such as "none" may have very many days. */
    const bool of_days = filter->lot && filter->since && filter->until;
    const char *indexed =
        of_days ? "lot_key = ?1 AND received BETWEEN ?4 AND ?5" : sql_lot_condition(filter);
    g_autofree char *sql =
        g_strconcat(LOTS " WHERE ", indexed, SQL_FILTER("l", "received") " ORDER BY id", NULL);
    store_begin(store, false);
    return read_lots(store, sql_filtered(store, sql, filter), error);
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
#define ORDER " ORDER BY lower(lot) IS NOT lower(?1), status <> 'open', received DESC, id DESC"
    // clang-format off
    static const char sql[] =
        LOTS " WHERE id IN (SELECT id FROM lots l WHERE CASE WHEN ?1 IS NULL THEN status IN ('open',"
        " 'pending') AND NOT " HAS_ENTRY("cancel") " ELSE instr(lower(lot || ' ' || part || ' ' ||"
        " supplier || ' ' || status || ' ' || coalesce(order_number, '') || ' ' ||"
        " coalesce(delivery_note, '') || ' ' || (SELECT standing FROM lot_standings WHERE lot_id ="
        " l.id)), lower(?1)) END" ORDER " LIMIT ?2)" ORDER;
    // clang-format on
    store_begin(store, false);
    return read_lots(store, sql_query(store, sql, "ti", text, most), error);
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
