/* A restored file lacks what its station sent after the backup, and would give those rows' ids to
 * others. So its first sync takes them back from the plant. */
#include "db/plant/plant.h"
#include "db/sql/sql.h"

#include <string.h>

#define OURS(column) column " >> 40 = ?1"
#define IS(column) column " = (?1 << 40) + ?2"
#define ORDERS "lot_id IS NULL AND " OURS("id")

/* What no two stations have alike: a lot's random seed, and the moments of runs and orders. */
#define PRINTS                                                                                     \
    "(SELECT id, lot || ' ' || coalesce(seed, turn) AS print FROM lots WHERE origin <> 'past'"     \
    " UNION ALL SELECT id, part || profile || operator || created FROM runs"                       \
    " UNION ALL SELECT id, name || ' ' || turn FROM audit WHERE lot_id IS NULL) prints"

typedef struct {
    Store *local, *plant;
    Synced *synced;
} Recovery;

/* Rows of the plant's, by a `where` in which ?1 is the station and ?2 an id at the station. */
typedef struct {
    const char *table, *where;
    const char *ids;  /* the columns that have the station's base, with a space around each */
    const char *sums; /* those that are worked out again here, and so are taken as 0 */
    bool replace;     /* it changes, so the plant's row takes the place of the file's */
} Selection;

void recover_mark(Store *local, bool restored)
{
    sql_script(local, restored ? "INSERT OR IGNORE INTO marks VALUES (0, 'restored')"
                               : "DELETE FROM marks WHERE id = 0");
}

bool recover_is_due(Store *local)
{
    return sql_run(local, sql_query(local, "SELECT 1 FROM marks WHERE id = 0", ""));
}

bool recover_name(Store *local, Store *plant, GError **error)
{
    g_autofree char *uuid = NULL;
    store_begin(plant, false);
    store_begin(local, true);
    if (!sql_run(local, sql_query(local, "SELECT 1 FROM marks WHERE id = 1", ""))) {
        for (Rows *row = sql_query(plant,
                                   "SELECT prints.id, print, uuid FROM " PRINTS
                                   " JOIN stations s ON s.id = prints.id >> 40",
                                   "");
             sql_row(plant, row);) {
            int at = 0;
            const int64_t id = sql_long(row, &at) % PLANT_SPAN;
            g_autofree char *print = sql_string(row, &at);
            if (!uuid &&
                sql_run(local,
                        sql_query(local, "SELECT 1 FROM " PRINTS " WHERE id = ? AND print = ?",
                                  "lt", id, print)))
                uuid = sql_string(row, &at);
        }
    }
    if (uuid)
        sql_run(local, sql_query(local, "INSERT INTO marks VALUES (1, ?)", "t", uuid));
    const bool read = sql_end(plant, error);
    return store_end(local, read, error);
}

static void refuse(const Recovery *r, const char *table)
{
    sql_fail(r->local, STORE_ERROR_INPUT,
             "%s cannot sync: it and the plant have each gained other %s since its backup. Restore "
             "that backup again, which keeps this file, and sync before anything is stored; then "
             "repeat the work that only this file has",
             r->local->path, table);
}

static bool names(const char *list, const char *column)
{
    g_autofree char *word = g_strdup_printf(" %s ", column);
    return list && strstr(list, word);
}

static char letter_of(const char *type)
{
    return strcmp(type, "INTEGER") == 0 ? 'l'
           : strcmp(type, "REAL") == 0  ? 'd'
           : strcmp(type, "BLOB") == 0  ? 'b'
                                        : 't';
}

/* Stores the rows that the file lacks, and returns their number. One that it has must be alike. */
static int64_t take(const Recovery *r, Selection what, int64_t id)
{
    g_autoptr(GString) columns = g_string_new(""), places = g_string_new(""),
                       alike = g_string_new(""), types = g_string_new("");
    for (Rows *row =
             sql_query(r->local, "SELECT name, type FROM pragma_table_info(?)", "t", what.table);
         sql_row(r->local, row);) {
        int at = 0;
        g_autofree char *name = sql_string(row, &at), *type = sql_string(row, &at);
        const char *comma = types->len ? ", " : "";
        const int place = (int)g_string_append_c(types, letter_of(type))->len;
        g_string_append_printf(columns,
                               names(what.sums, name)  ? "%s0 AS \"%s\""
                               : names(what.ids, name) ? "%s\"%s\" %% (1::BIGINT << 40)"
                                                       : "%s\"%s\"",
                               comma, name);
        g_string_append_printf(places, "%s?%d", comma, place);
        g_string_append_printf(alike, " AND (\"%s\" IS ?%d%s)", name, place,
                               names(what.sums, name) || names(" least most ", name) ? " OR 1"
                                                                                     : "");
    }
    g_autofree char *select = g_strdup_printf("SELECT %s FROM %s WHERE %s", columns->str,
                                              what.table, what.where),
                    *insert = g_strdup_printf("INSERT OR %s INTO %s VALUES (%s) RETURNING 1",
                                              what.replace ? "REPLACE" : "IGNORE", what.table,
                                              places->str),
                    *find = g_strdup_printf("SELECT 1 FROM %s WHERE 1%s", what.table, alike->str);
    int64_t count = 0;
    for (Rows *row = r->local->failure ? NULL
                                       : sql_query(r->plant, select, "ll", r->synced->station, id);
         sql_row(r->plant, row);) {
        if (sql_run(r->local, sqlite_query_with(r->local, insert, types->str, row)))
            count++;
        else if (!sql_run(r->local, sqlite_query_with(r->local, find, types->str, row)))
            refuse(r, what.table);
    }
    return count;
}

/* How many more the plant has than the file, by a query that suits both. */
static int64_t lead(const Recovery *r, const char *count, int64_t id)
{
    return sql_run(r->plant, sql_query(r->plant, count, "ll", r->synced->station, id)) -
           sql_run(r->local, sql_query(r->local, count, "ll", (int64_t)0, id));
}

/* The rows of the sums, empty, so that they keep the ids that they have at the plant. */
static void take_common(const Recovery *r)
{
#define OF_ALL_TIME "slice_id IN (SELECT id FROM slices WHERE lot = '' AND " OURS("id") ")"
    static const Selection common[] = {
        {"part_files", OURS("id"), " id ", NULL, false},
        {"gauges", OURS("id"), " id ", NULL, false},
        {"slices", OURS("id"), " id lot_id delivery ",
         " tested passed_first passed_final incomplete ", false},
        {"reading_sums", OF_ALL_TIME, " slice_id gauge_id ",
         " n total squares outside lumped groups good_n good_total good_squares ", false},
        {"defect_sums", OF_ALL_TIME, " slice_id ", " units ", false}};
    for (size_t i = 0; i < G_N_ELEMENTS(common); i++)
        take(r, common[i], 0);
    if (take(r, (Selection){.table = "audit", ORDERS, " id "}, 0) &&
        lead(r, "SELECT count(*) FROM audit WHERE ?2 = 0 AND " ORDERS, 0))
        refuse(r, "orders");
}

static void tally_lot(const Recovery *r, int64_t delivery, uint32_t submission, int sign)
{
    Lot lot;
    store_get_lot(r->local, delivery, submission, &lot, NULL);
    const int64_t samples =
        sql_run(r->local, sql_query(r->local, "SELECT max(sample) FROM attempts WHERE lot_id = ?",
                                    "l", lot.id));
    for (uint32_t sample = 1; sample <= samples; sample++)
        tally_unit(r->local, &lot, sample, sign);
}

/* Whether one copy of the lot is untested, and the other has since been amended to a new seed. */
static bool was_amended(const Recovery *r, int64_t id)
{
    static const char amendments[] =
        "SELECT count(*) FROM audit WHERE action = 'amend' AND " IS("lot_id"),
                      attempts[] = "SELECT count(*) FROM attempts WHERE " IS("lot_id");
    const int64_t ahead = lead(r, amendments, id);
    Store *older = ahead > 0 ? r->local : r->plant;
    const int64_t station = ahead > 0 ? 0 : r->synced->station;
    return ahead != 0 && sql_run(older, sql_query(older, attempts, "ll", station, id)) == 0;
}

/* `row` has its id, delivery, submission, seed and code. */
static void take_lot(const Recovery *r, Rows *row)
{
#define LOT_ROWS                                                                                   \
    "SELECT (SELECT count(*) FROM attempts WHERE " IS(                                             \
        "lot_id") ") + (SELECT count(*) FROM audit"                                                \
                  " WHERE " IS("lot_id") ") + (SELECT count(*) FROM plans WHERE " IS("lot_id") ")"
    static const char *const details[] = {"readings", "findings", "evidence"};
    int at = 0;
    const int64_t id = sql_long(row, &at);
    const int64_t delivery = sql_long(row, &at);
    const uint32_t submission = sql_long(row, &at);
    const bool other_lot = sql_run(
        r->local, sqlite_query_with(
                      r->local,
                      "SELECT 1 FROM lots WHERE (id = ?1 OR (delivery = ?2 AND submission ="
                      " ?3)) AND NOT (id = ?1 AND delivery = ?2 AND submission = ?3 AND lot = ?5)",
                      "llllt", row));
    const bool other_seed = sql_run(
        r->local,
        sqlite_query_with(
            r->local, "SELECT 1 FROM lots WHERE id = ?1 AND status <> 'pending' AND seed IS NOT ?4",
            "llll", row));
    if (other_lot || (other_seed && !was_amended(r, id)))
        refuse(r, "lots");
    const bool behind = lead(r, LOT_ROWS, id) > 0;
    if (behind) {
        tally_lot(r, delivery, submission, -1);
        take(r, (Selection){"lots", IS("id"), " id delivery part_file_id ", NULL, true}, id);
        take(r, (Selection){"plans", IS("lot_id"), " lot_id ", NULL, true}, id);
    }
    const int64_t attempts =
        take(r, (Selection){.table = "attempts", IS("lot_id"), " id lot_id part_file_id "}, id);
    const int64_t entries = take(r, (Selection){.table = "audit", IS("lot_id"), " id lot_id "}, id);
    if (attempts + entries > 0 && lead(r, LOT_ROWS, id) != 0)
        refuse(r, "results in one lot");
    for (size_t i = 0; i < G_N_ELEMENTS(details) && attempts; i++)
        take(r,
             (Selection){.table = details[i],
                         "attempt_id IN (SELECT id FROM attempts WHERE " IS("lot_id") ")",
                         " attempt_id "},
             id);
    if (behind)
        tally_lot(r, delivery, submission, 1);
    r->synced->attempts_recovered += attempts;
}

/* `row` has its id, time of making and profile. */
static void take_run(const Recovery *r, Rows *row)
{
#define RUN_ROWS                                                                                   \
    "SELECT (SELECT count(*) FROM run_readings WHERE " IS(                                         \
        "run_id") ") + (SELECT count(*) FROM"                                                      \
                  " run_events WHERE " IS(                                                         \
                      "run_id") ") + (SELECT count(*) FROM run_tests WHERE " IS("run_id") ")"
    const int64_t id = sql_long(row, &(int){0}), behind = lead(r, RUN_ROWS, id);
    if (sql_run(r->local,
                sqlite_query_with(
                    r->local, "SELECT 1 FROM runs WHERE id = ? AND (created, profile) <> (?, ?)",
                    "ltt", row)))
        refuse(r, "runs");
    /* Its hours also move on between its rows. */
    if (behind > 0 || (behind == 0 && lead(r, "SELECT stamp FROM runs WHERE " IS("id"), id) > 0)) {
        r->synced->runs_recovered +=
            take(r, (Selection){"runs", IS("id"), " id delivery ", NULL, true}, id);
        take(r, (Selection){"run_units", IS("run_id"), " run_id ", NULL, true}, id);
    }
    int64_t taken = take(r, (Selection){.table = "run_readings", IS("run_id"), " run_id "}, id);
    taken += take(r, (Selection){.table = "run_events", IS("run_id"), " id run_id "}, id);
    taken +=
        take(r, (Selection){.table = "run_tests", IS("run_id"), " id run_id part_file_id "}, id);
    if (taken && lead(r, RUN_ROWS, id) != 0)
        refuse(r, "results in one run");
}

/* Takes the plant's last mark, and stamps every lot anew, since the plant may have passed one by
 * that had changed again in the file that is gone. */
static void take_place(const Recovery *r)
{
    for (Rows *row = sql_query(r->plant, "SELECT stamp, uuid, mark FROM stations WHERE id = ?", "l",
                               r->synced->station);
         sql_row(r->plant, row);) {
        Store *local = r->local;
        sql_run(local,
                sqlite_query_with(local, "UPDATE lots SET stamp = ? + id WHERE status <> 'pending'",
                                  "l", row));
        sql_run(local,
                sqlite_query_with(local, "REPLACE INTO fetched VALUES (?2, ?1, 0)", "lt", row));
        sql_run(local, sqlite_query_with(local, "INSERT OR IGNORE INTO marks VALUES (NULL, ?3)",
                                         "ltt", row));
    }
}

bool recover_results(Store *local, Store *plant, Synced *synced, GError **error)
{
    const Recovery r = {local, plant, synced};
    const int64_t base = synced->station * PLANT_SPAN;
    store_begin(plant, false);
    store_begin(local, true);
    take_common(&r);
    for (Rows *row = sql_query(
             plant,
             "SELECT id - ?2, delivery - ?2, submission, seed, lot FROM lots WHERE " OURS("id"),
             "ll", synced->station, base);
         sql_row(plant, row);) {
        if (!local->failure)
            take_lot(&r, row);
    }
    for (Rows *row =
             sql_query(plant, "SELECT id - ?2, created, profile FROM runs WHERE " OURS("id"), "ll",
                       synced->station, base);
         sql_row(plant, row);)
        take_run(&r, row);
    take_place(&r);
    const bool read = sql_end(plant, error);
    return store_end(local, read, error);
}
