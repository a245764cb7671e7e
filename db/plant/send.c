#include "db/plant/send.h"

#include "db/plant/copy.h"
#include "db/plant/marks.h"
#include "db/plant/supplier_exchange.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/data_source.h"
#include "db/store/filter_sql.h"
#include "db/store/suppliers.h"

/* A sync that is cut short loses the work of at most one batch of this many lots. */
#define LOTS_PER_BATCH 50

/* Makes other stations wait until this transaction ends, before they too decide something from what
 * the plant holds. The number is one more than that of the migration's lock. */
static void lock_out_other_stations(Store *plant)
{
    sql_script(plant, "SELECT pg_advisory_xact_lock(1330401604)");
}

/* Returns the highest id, as the station counts it, that the plant has among this station's rows
 * that match `where`. In that condition, ?3 is the plant's id for `parent_id`. */
static int64_t last_sent_id(const Sync *sync, SharedTable table, const char *where,
                            int64_t parent_id)
{
    g_autofree char *sql = g_strdup_printf("SELECT coalesce(max(id) - ?1, 0)"
                                           " FROM %s"
                                           " WHERE id BETWEEN ?1 AND ?2 AND %s",
                                           shared_tables[table].name, where);
    const int64_t base = sync->id_base;
    return sql_run(sync->plant, sql_query(sync->plant, sql, "lll", base, base + PLANT_SPAN - 1,
                                          base + parent_id));
}

/* QA's orders are the audit entries that belong to no lot. */
static int64_t last_sent_order(const Sync *sync)
{
    return last_sent_id(sync, TABLE_AUDIT, "lot_id IS NULL", 0);
}

/* Runs have their own series of stamps. */
static int64_t last_sent_run_stamp(const Sync *sync)
{
    /* The stamps in a restored file say nothing about what the plant has, so all runs are sent. */
    if (sync->restored)
        return 0;
    return sql_run(sync->plant,
                   sql_query(sync->plant, "SELECT max(stamp) FROM runs WHERE id BETWEEN ? AND ?",
                             "ll", sync->id_base, sync->id_base + PLANT_SPAN - 1));
}

/* Sends the sums of one lot, or the all-time sums if `lot_id` is 0. */
static void send_sums(const Sync *sync, int64_t lot_id)
{
    /* The test of the delivery is there because that column has an index. */
    static const char slices[] =
        "delivery = coalesce((SELECT delivery FROM lots WHERE id = ?1), 0) AND lot_id = ?1";
    g_autofree char *in_slices =
        g_strdup_printf("slice_id IN (SELECT id FROM slices WHERE %s)", slices);
    copy_to_plant(sync, TABLE_SLICES, slices, lot_id, 0);
    copy_to_plant(sync, TABLE_READING_SUMS, in_slices, lot_id, 0);
    copy_to_plant(sync, TABLE_DEFECT_SUMS, in_slices, lot_id, 0);
}

static void send_new_attempts(const Sync *sync, int64_t lot_id)
{
    /* The plus sign makes SQLite search by the lot, and not through all later attempts. */
    static const char is_new[] = "lot_id = ?1 AND +id > ?2";
    g_autofree char *of_new =
        g_strdup_printf("attempt_id IN (SELECT id FROM attempts WHERE %s)", is_new);
    const int64_t last = last_sent_id(sync, TABLE_ATTEMPTS, "lot_id = ?3", lot_id);
    sync->counts->attempts_sent += copy_to_plant(sync, TABLE_ATTEMPTS, is_new, lot_id, last);
    copy_to_plant(sync, TABLE_READINGS, of_new, lot_id, last);
    copy_to_plant(sync, TABLE_FINDINGS, of_new, lot_id, last);
    copy_to_plant(sync, TABLE_EVIDENCE, of_new, lot_id, last);
}

static void send_lot(const Sync *sync, int64_t lot_id)
{
    sync->counts->lots_sent += copy_to_plant(sync, TABLE_LOTS, "id = ?1", lot_id, 0);
    send_new_attempts(sync, lot_id);
    copy_to_plant(sync, TABLE_PLANS, "lot_id = ?1", lot_id, 0);
    copy_to_plant(sync, TABLE_AUDIT, "lot_id = ?1", lot_id, 0);
    copy_to_plant(sync, TABLE_UNITS, "lot_id = ?1", lot_id, 0);
    send_sums(sync, lot_id);
}

/* Several stations often import the same history. The plant keeps only the copy of a past
 * inspection that came first. `lot` is a row of the query in send_changed_lots(). */
static bool came_from_other_station(const Sync *sync, Rows *lot)
{
    /* This is true if a lot matches, and if the plant does not already have this very lot. A lot
     * that was started at a station has no true day of receipt, so its quantity is compared
     * instead. */
    static const char sql[] =
        "SELECT bool_and(id <> ?3)"
        " FROM lots"
        " WHERE" IN_SERIES " AND lot_key = ?4"
        "   AND (id = ?3 OR (id >> 40 <> ?3 >> 40 AND submission = 1"
        "     AND (received = ?5 OR (origin = 'station' AND quantity = ?6))))";
    g_autofree char *key = row_dup_text(lot, "lot_key");
    g_autofree char *part = row_dup_text(lot, "part");
    g_autofree char *spelling = row_dup_text(lot, "supplier");
    g_autofree char *received = row_dup_text(lot, "received");
    const int64_t quantity = row_int64(lot, "quantity");
    const int64_t plant_id = sync->id_base + row_int64(lot, "id");
    lock_out_other_stations(sync->plant);
    char supplier[RECORD_TEXT];
    suppliers_find(sync->plant, spelling, supplier, NULL);
    return sql_run(sync->plant, sql_query(sync->plant, sql, "ttlttl", part, supplier, plant_id, key,
                                          received, quantity));
}

/* Sends the next lots after `stamp`, and records the last one's stamp at the plant. Returns true if
 * the batch was full. */
static bool send_changed_lots(const Sync *sync, int64_t stamp)
{
    static const char sql[] =
        "SELECT id, stamp, origin = 'past' AS is_past, lot_key, part, supplier, received, quantity"
        " FROM lots"
        " WHERE stamp > ?"
        " ORDER BY stamp"
        " LIMIT ?";
    int count = 0;
    Rows *row = sql_query(sync->local, sql, "li", stamp, LOTS_PER_BATCH);
    while (sql_row(sync->local, row)) {
        count++;
        stamp = row_int64(row, "stamp");
        if (row_bool(row, "is_past") && came_from_other_station(sync, row))
            continue;
        send_lot(sync, row_int64(row, "id"));
    }
    sql_run(sync->plant, sql_query(sync->plant, "UPDATE stations SET stamp = ? WHERE id = ?", "ll",
                                   stamp, sync->counts->station));
    return count == LOTS_PER_BATCH;
}

static void send_run(const Sync *sync, int64_t run_id)
{
    const int64_t last_round =
        sql_run(sync->plant, sql_query(sync->plant, "SELECT rounds FROM runs WHERE id = ?", "l",
                                       sync->id_base + run_id));
    const int64_t last_event = last_sent_id(sync, TABLE_RUN_EVENTS, "run_id = ?3", run_id);
    const int64_t last_test = last_sent_id(sync, TABLE_RUN_TESTS, "run_id = ?3", run_id);
    sync->counts->runs_sent += copy_to_plant(sync, TABLE_RUNS, "id = ?1", run_id, 0);
    copy_to_plant(sync, TABLE_RUN_UNITS, "run_id = ?1", run_id, 0);
    copy_to_plant(sync, TABLE_RUN_READINGS, "run_id = ?1 AND round > ?2", run_id, last_round);
    copy_to_plant(sync, TABLE_RUN_EVENTS, "run_id = ?1 AND id > ?2", run_id, last_event);
    copy_to_plant(sync, TABLE_RUN_TESTS, "run_id = ?1 AND id > ?2", run_id, last_test);
}

static void send_changed_runs(const Sync *sync)
{
    const int64_t stamp = last_sent_run_stamp(sync);
    Rows *row = sql_query(sync->local, "SELECT id FROM runs WHERE stamp > ?", "l", stamp);
    while (sql_row(sync->local, row))
        send_run(sync, row_int64(row, "id"));
}

static void send_suppliers(const Sync *sync)
{
    g_autoptr(GArray) names = suppliers_list(sync->local, NULL);
    g_autoptr(GArray) new_names = suppliers_pick_new(sync->plant, names);
    if (new_names->len == 0)
        return;
    lock_out_other_stations(sync->plant);
    suppliers_merge_all(sync->plant, new_names);
}

/* Sends the new rows that belong to no single lot or run. */
static void send_common_rows(const Sync *sync)
{
    const int64_t last_part_file = last_sent_id(sync, TABLE_PART_FILES, "TRUE", 0);
    const int64_t last_gauge = last_sent_id(sync, TABLE_GAUGES, "TRUE", 0);
    copy_to_plant(sync, TABLE_PART_FILES, "id > ?1", last_part_file, 0);
    copy_to_plant(sync, TABLE_GAUGES, "id > ?1", last_gauge, 0);
    copy_to_plant(sync, TABLE_AUDIT, "lot_id IS NULL AND id > ?1", last_sent_order(sync), 0);
}

static void check_same_data_source(const Sync *sync)
{
    const DataSource own = data_source_of(sync->local);
    const DataSource plants = data_source_of(sync->plant);
    if (own == DATA_SOURCE_NONE || plants == DATA_SOURCE_NONE || own == plants)
        return;
    sql_fail(sync->plant, STORE_ERROR_INPUT,
             "%s holds %s inspections, and this station the other kind; they are never mixed",
             sync->plant->path, plants == DATA_SOURCE_SIMULATED ? "simulated" : "real");
}

/* Locks the station's row at the plant, and records this sync and its mark there. Returns the last
 * stamp of a lot that the plant has. */
static int64_t check_in(const Sync *sync, const char *new_mark)
{
    static const char lock[] = "SELECT mark, stamp FROM stations WHERE id = ? FOR UPDATE";
    static const char update[] = "UPDATE stations"
                                 " SET name = ?, mark = coalesce(?, mark), synced = now()"
                                 " WHERE id = ?";
    char last_mark[64] = "";
    int64_t stamp = 0;
    Rows *row = sql_query(sync->plant, lock, "l", sync->counts->station);
    while (sql_row(sync->plant, row)) {
        row_text(row, "mark", last_mark, sizeof last_mark);
        stamp = row_int64(row, "stamp");
    }
    /* A copy or an older backup of the file would send other rows under ids that are taken. */
    if (*last_mark && !marks_contain(sync->local, last_mark))
        sql_fail(
            sync->local, STORE_ERROR_INPUT,
            "%s is a copy or an older backup of a database that has synced since, so it "
            "cannot sync; if it is to take that one's place, put it there with 'oledqc restore'",
            sync->local->path);
    sql_run(sync->plant, sql_query(sync->plant, update, "ttl", sync->station_name, new_mark,
                                   sync->counts->station));
    return stamp;
}

/* Stores a new mark in the file, before the plant gets it. It sets `mark` to that, which the caller
 * frees, or leaves it NULL if there is nothing to send. */
static bool mark_batch(const Sync *sync, char **mark, GError **error)
{
    static const char has_changes[] =
        "SELECT EXISTS (SELECT 1 FROM lots WHERE stamp > ?)"
        "   OR EXISTS (SELECT 1 FROM audit WHERE lot_id IS NULL AND id > ?)"
        "   OR EXISTS (SELECT 1 FROM runs WHERE stamp > ?)";
    Store *local = sync->local, *plant = sync->plant;
    store_begin(plant, false);
    const int64_t lot_stamp =
        sql_run(plant, sql_query(plant, "SELECT stamp FROM stations WHERE id = ?", "l",
                                 sync->counts->station));
    const int64_t order_id = last_sent_order(sync);
    const int64_t run_stamp = last_sent_run_stamp(sync);
    if (!sql_end(plant, error))
        return false;

    store_begin(local, true);
    const bool changed =
        sql_run(local, sql_query(local, has_changes, "lll", lot_stamp, order_id, run_stamp));
    if (changed || sync->restored) {
        *mark = g_uuid_string_random();
        marks_add_batch(local, *mark);
    }
    return sql_end(local, error);
}

bool send_batch(const Sync *sync, bool *more, GError **error)
{
    *more = false;
    g_autofree char *mark = NULL;
    if (!mark_batch(sync, &mark, error))
        return false;
    store_begin(sync->plant, true);
    store_begin(sync->local, false);
    const int64_t stamp = check_in(sync, mark);
    if (mark) {
        check_same_data_source(sync);
        send_suppliers(sync);
        send_common_rows(sync);
        *more = send_changed_lots(sync, stamp);
        send_sums(sync, 0);
        send_changed_runs(sync);
    }
    const bool file_was_read = sql_end(sync->local, error);
    return store_end(sync->plant, file_was_read, error);
}
