#include "db/plant/recover.h"

#include "db/plant/copy.h"
#include "db/plant/marks.h"
#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/lot_reads.h"
#include "db/store/tally.h"

/* This subquery gives each lot, run and order a fingerprint that no other station has. It is made
 * from a lot's random seed, and from the times of runs and orders. */
#define FINGERPRINTS                                                                               \
    " (SELECT id, lot || ' ' || coalesce(seed, turn) AS fingerprint"                               \
    "    FROM lots WHERE origin <> 'past'"                                                         \
    "  UNION ALL SELECT id, part || profile || operator || created FROM runs"                      \
    "  UNION ALL SELECT id, name || ' ' || turn FROM audit WHERE lot_id IS NULL) fingerprints"

/* Returns the UUID of the station that has sent any row of the file as a new string, or NULL. */
static char *find_own_uuid(const Sync *sync)
{
    static const char list[] =
        "SELECT fingerprints.id, fingerprint, uuid"
        " FROM" FINGERPRINTS " JOIN stations s ON s.id = fingerprints.id >> 40";
    static const char find[] = "SELECT 1 FROM" FINGERPRINTS " WHERE id = ? AND fingerprint = ?";
    char *uuid = NULL;
    Rows *row = sql_query(sync->plant, list, "");
    while (sql_row(sync->plant, row)) {
        if (uuid)
            continue;
        const int64_t id = row_int64(row, "id") % PLANT_SPAN;
        g_autofree char *fingerprint = row_dup_text(row, "fingerprint");
        if (sql_run(sync->local, sql_query(sync->local, find, "lt", id, fingerprint)))
            uuid = row_dup_text(row, "uuid");
    }
    return uuid;
}

bool recover_uuid(const Sync *sync, GError **error)
{
    store_begin(sync->plant, false);
    store_begin(sync->local, true);
    g_autofree char *known = marks_get_uuid(sync->local);
    g_autofree char *found = known ? NULL : find_own_uuid(sync);
    if (found)
        marks_set_uuid(sync->local, found);
    const bool plant_was_read = sql_end(sync->plant, error);
    return store_end(sync->local, plant_was_read, error);
}

static void refuse_diverged(const Sync *sync, const char *what)
{
    sql_fail(sync->local, STORE_ERROR_INPUT,
             "%s cannot sync: it and the plant have each gained other %s since its backup. Restore "
             "that backup again, which keeps this file, and sync before anything is stored; then "
             "repeat the work that only this file has",
             sync->local->path, what);
}

/* Stores the plant's rows that the file lacks, and returns their number. A row that the file has
 * must equal the plant's. */
static int64_t take_missing(const Sync *sync, SharedTable table, const char *where,
                            int64_t argument)
{
    const CopyResult result = copy_from_plant(sync, table, COPY_KEEP_EXISTING, where, argument);
    if (result.found_clash)
        refuse_diverged(sync, shared_tables[table].name);
    return result.stored;
}

/* Stores the plant's rows in place of the file's, and returns their number. */
static int64_t take_newer(const Sync *sync, SharedTable table, const char *where, int64_t argument)
{
    return copy_from_plant(sync, table, COPY_REPLACE_EXISTING, where, argument).stored;
}

static int64_t query_number(Store *store, const char *sql, int64_t argument)
{
    return sql_run(store, sql_query(store, sql, "l", argument));
}

/* Asks both databases for a number about one lot or run, whose id is the query's only parameter.
 * Returns by how much the plant's answer exceeds the file's. */
static int64_t plant_lead(const Sync *sync, const char *sql, int64_t id)
{
    const int64_t at_plant = query_number(sync->plant, sql, sync->id_base + id);
    return at_plant - query_number(sync->local, sql, id);
}

/* The rows of the sums are taken empty, so that they keep the ids that they have at the plant. */
static void recover_common_rows(const Sync *sync)
{
    static const char of_station[] = "id >> 40 = ?";
    static const char of_all_time[] =
        "slice_id IN (SELECT id FROM slices WHERE lot = '' AND id >> 40 = ?)";
    const int64_t station = sync->counts->station;
    take_missing(sync, TABLE_PART_FILES, of_station, station);
    take_missing(sync, TABLE_GAUGES, of_station, station);
    take_missing(sync, TABLE_SLICES, of_station, station);
    take_missing(sync, TABLE_READING_SUMS, of_all_time, station);
    take_missing(sync, TABLE_DEFECT_SUMS, of_all_time, station);
}

static void recover_orders(const Sync *sync)
{
    static const char count[] = "SELECT count(*) FROM audit WHERE lot_id IS NULL AND id >> 40 = ?";
    const int64_t station = sync->counts->station;
    if (take_missing(sync, TABLE_AUDIT, "lot_id IS NULL AND id >> 40 = ?", station) == 0)
        return;
    /* The plant had new orders. If the counts still differ, the file had new ones too. */
    if (query_number(sync->plant, count, station) != query_number(sync->local, count, 0))
        refuse_diverged(sync, "orders");
}

/* One of the plant's lots, with its ids as the station counts them. */
typedef struct {
    int64_t id, delivery;
    uint32_t submission;
    const char *code;
    SqlValue seed; /* It is NULL for a lot from format 1. */
} PlantLot;

/* Returns true if the file uses the lot's id, or its delivery and submission, for another lot. */
static bool has_other_lot(const Sync *sync, const PlantLot *lot)
{
    static const char sql[] =
        "SELECT 1"
        " FROM lots"
        " WHERE (id = ?1 OR (delivery = ?2 AND submission = ?3))"
        "   AND NOT (id = ?1 AND delivery = ?2 AND submission = ?3 AND lot = ?4)";
    return sql_run(sync->local, sql_query(sync->local, sql, "llit", lot->id, lot->delivery,
                                          lot->submission, lot->code));
}

static bool has_other_seed(const Sync *sync, const PlantLot *lot)
{
    static const char sql[] =
        "SELECT 1 FROM lots WHERE id = ? AND status <> 'pending' AND seed IS NOT ?";
    const SqlValue arguments[] = {{.type = SQL_INTEGER, .integer = lot->id}, lot->seed};
    return sql_run(sync->local,
                   sql_query_values(sync->local, sql, arguments, G_N_ELEMENTS(arguments)));
}

/* An amendment gives a lot a new seed. Returns true if one copy of the lot has more amendments, and
 * the other copy has no attempt under its old seed. */
static bool amendment_explains_seed(const Sync *sync, int64_t lot_id)
{
    static const char amendments[] =
        "SELECT count(*) FROM audit WHERE action = 'amend' AND lot_id = ?";
    static const char attempts[] = "SELECT count(*) FROM attempts WHERE lot_id = ?";
    const int64_t lead = plant_lead(sync, amendments, lot_id);
    if (lead > 0)
        return query_number(sync->local, attempts, lot_id) == 0;
    if (lead < 0)
        return query_number(sync->plant, attempts, sync->id_base + lot_id) == 0;
    return false;
}

static bool is_same_lot(const Sync *sync, const PlantLot *lot)
{
    if (has_other_lot(sync, lot))
        return false;
    return !has_other_seed(sync, lot) || amendment_explains_seed(sync, lot->id);
}

static void tally_stored_lot(const Sync *sync, const PlantLot *lot, TallySign sign)
{
    Lot stored;
    store_get_lot(sync->local, lot->delivery, lot->submission, &stored, NULL);
    tally_lot(sync->local, &stored, sign);
}

static void recover_attempt_details(const Sync *sync, int64_t plant_id)
{
    static const char where[] = "attempt_id IN (SELECT id FROM attempts WHERE lot_id = ?)";
    take_missing(sync, TABLE_READINGS, where, plant_id);
    take_missing(sync, TABLE_FINDINGS, where, plant_id);
    take_missing(sync, TABLE_EVIDENCE, where, plant_id);
}

static void recover_lot(const Sync *sync, const PlantLot *lot)
{
    /* These rows are never deleted, so the copy of the lot that has more of them is the newer. */
    static const char count_rows[] = "SELECT (SELECT count(*) FROM attempts WHERE lot_id = ?1)"
                                     "   + (SELECT count(*) FROM audit WHERE lot_id = ?1)"
                                     "   + (SELECT count(*) FROM plans WHERE lot_id = ?1)";
    if (!is_same_lot(sync, lot))
        refuse_diverged(sync, "lots");
    const int64_t plant_id = sync->id_base + lot->id;
    const bool plant_is_newer = plant_lead(sync, count_rows, lot->id) > 0;
    if (plant_is_newer) {
        tally_stored_lot(sync, lot, TALLY_REMOVE);
        take_newer(sync, TABLE_LOTS, "id = ?", plant_id);
        take_newer(sync, TABLE_PLANS, "lot_id = ?", plant_id);
    }
    const int64_t attempts = take_missing(sync, TABLE_ATTEMPTS, "lot_id = ?", plant_id);
    const int64_t entries = take_missing(sync, TABLE_AUDIT, "lot_id = ?", plant_id);
    /* If the plant had new rows and the counts still differ, the file had new ones too. */
    if (attempts + entries > 0 && plant_lead(sync, count_rows, lot->id) != 0)
        refuse_diverged(sync, "results in one lot");
    if (attempts > 0)
        recover_attempt_details(sync, plant_id);
    if (plant_is_newer)
        tally_stored_lot(sync, lot, TALLY_ADD);
    sync->counts->attempts_recovered += attempts;
}

static void recover_lots(const Sync *sync)
{
    static const char sql[] =
        "SELECT id, delivery, submission, lot, seed FROM lots WHERE id >> 40 = ?";
    Rows *row = sql_query(sync->plant, sql, "l", sync->counts->station);
    while (sql_row(sync->plant, row)) {
        if (sync->local->failure)
            continue;
        g_autofree char *code = row_dup_text(row, "lot");
        const PlantLot lot = {.id = row_int64(row, "id") - sync->id_base,
                              .delivery = row_int64(row, "delivery") - sync->id_base,
                              .submission = row_int64(row, "submission"),
                              .code = code,
                              .seed = row_value(row, "seed", SQL_INTEGER)};
        recover_lot(sync, &lot);
    }
}

static const char count_run_rows[] = "SELECT (SELECT count(*) FROM run_readings WHERE run_id = ?1)"
                                     "   + (SELECT count(*) FROM run_events WHERE run_id = ?1)"
                                     "   + (SELECT count(*) FROM run_tests WHERE run_id = ?1)";

static bool plant_has_newer_run(const Sync *sync, int64_t run_id)
{
    const int64_t lead = plant_lead(sync, count_run_rows, run_id);
    if (lead != 0)
        return lead > 0;
    /* A run's hours also advance between two of its rows. Only its stamp shows that. */
    return plant_lead(sync, "SELECT stamp FROM runs WHERE id = ?", run_id) > 0;
}

static void recover_run(const Sync *sync, int64_t run_id)
{
    const int64_t plant_id = sync->id_base + run_id;
    if (plant_has_newer_run(sync, run_id)) {
        sync->counts->runs_recovered += take_newer(sync, TABLE_RUNS, "id = ?", plant_id);
        take_newer(sync, TABLE_RUN_UNITS, "run_id = ?", plant_id);
    }
    int64_t taken = take_missing(sync, TABLE_RUN_READINGS, "run_id = ?", plant_id);
    taken += take_missing(sync, TABLE_RUN_EVENTS, "run_id = ?", plant_id);
    taken += take_missing(sync, TABLE_RUN_TESTS, "run_id = ?", plant_id);
    /* If the plant had new rows and the counts still differ, the file had new ones too. */
    if (taken > 0 && plant_lead(sync, count_run_rows, run_id) != 0)
        refuse_diverged(sync, "results in one run");
}

static void recover_runs(const Sync *sync)
{
    static const char list[] = "SELECT id, created, profile FROM runs WHERE id >> 40 = ?";
    static const char has_other_run[] =
        "SELECT 1 FROM runs WHERE id = ? AND (created, profile) <> (?, ?)";
    Rows *row = sql_query(sync->plant, list, "l", sync->counts->station);
    while (sql_row(sync->plant, row)) {
        const int64_t id = row_int64(row, "id") - sync->id_base;
        g_autofree char *created = row_dup_text(row, "created");
        g_autofree char *profile = row_dup_text(row, "profile");
        if (sql_run(sync->local,
                    sql_query(sync->local, has_other_run, "ltt", id, created, profile)))
            refuse_diverged(sync, "runs");
        recover_run(sync, id);
    }
}

/* Makes the file continue from the plant's last mark and stamp for this station. */
static void adopt_sync_position(const Sync *sync)
{
    /* Every lot gets a new stamp, and is sent again. A lot may have changed again in the lost file
     * before it was sent, and the plant's stamp has then passed the one that it has here. */
    static const char restamp[] = "UPDATE lots SET stamp = ? + id WHERE status <> 'pending'";
    Rows *row = sql_query(sync->plant, "SELECT stamp, uuid, mark FROM stations WHERE id = ?", "l",
                          sync->counts->station);
    while (sql_row(sync->plant, row)) {
        const int64_t stamp = row_int64(row, "stamp");
        g_autofree char *uuid = row_dup_text(row, "uuid");
        g_autofree char *mark = row_dup_text(row, "mark");
        sql_run(sync->local, sql_query(sync->local, restamp, "l", stamp));
        /* If the file has no lots, stamp_lot() continues from this row. */
        const SqlField fields[] = {
            field_text("station", uuid),
            field_int("stamp", stamp),
            field_int("entry", 0),
            {0},
        };
        sql_replace(sync->local, "fetched", fields);
        marks_add_batch(sync->local, mark);
    }
}

bool recover_results(const Sync *sync, GError **error)
{
    store_begin(sync->plant, false);
    store_begin(sync->local, true);
    recover_common_rows(sync);
    recover_orders(sync);
    recover_lots(sync);
    recover_runs(sync);
    adopt_sync_position(sync);
    const bool plant_was_read = sql_end(sync->plant, error);
    return store_end(sync->local, plant_was_read, error);
}
