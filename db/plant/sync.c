/* Every change to a lot gives it the station's next stamp. The plant keeps the last stamp that it
 * has of each station, in the same transaction as the rows, so nothing is sent twice or missed. */
#include "db/plant/plant.h"
#include "db/sql/sql.h"
#include "db/store/suppliers.h"

#include <string.h>

enum {
    BATCH_LOTS = 50,
    FLUSH_BYTES = 4 << 20
};

#define TAKE_TURNS "SELECT pg_advisory_xact_lock(1330401604)"

typedef struct {
    Store *local, *plant;
    Synced *synced;
    int64_t base; /* of this station's ids */
    bool restored;
} Sync;

/* Copies the rows that `where` picks, with ?1 and ?2 as given. `ids` are the columns that need the
 * station's base. A row that is there already is left, unless `key` says how to update it. */
static int64_t copy(const Sync *s, const char *table, const char *ids, const char *key,
                    const char *where, int64_t first, int64_t second)
{
    g_autoptr(GString) columns = g_string_new(""), updates = g_string_new(""),
                       json = g_string_new("");
    Rows *row = sql_query(s->local, "SELECT name FROM pragma_table_info(?)", "t", table);
    while (sql_row(s->local, row)) {
        char name[64];
        sql_text(row, &(int){0}, name, sizeof name);
        g_autofree char *word = g_strdup_printf(" %s ", name);
        const char *comma = columns->len ? ", " : "";
        g_string_append_printf(
            columns, strstr(ids, word) ? "%s\"%s\" + ?3 * (\"%s\" <> 0) AS \"%s\"" : "%s\"%s\"",
            comma, name, name, name);
        g_string_append_printf(updates, "%s\"%s\" = excluded.\"%s\"", comma, name, name);
    }
    g_autofree char *select =
        g_strdup_printf("SELECT %s FROM %s WHERE ?3 > 0 AND %s", columns->str, table, where);
    g_autofree char *conflict =
        key ? g_strdup_printf("(%s) DO UPDATE SET %s", key, updates->str) : g_strdup("DO NOTHING");
    g_autofree char *insert =
        g_strdup_printf("INSERT INTO %s SELECT * FROM json_populate_recordset(NULL::%s, CAST(? AS "
                        "json)) ON CONFLICT %s",
                        table, table, conflict);
    int64_t count = 0;
    row = sql_query(s->local, select, "lll", first, second, s->base);
    for (bool more = true; more; count += more) {
        more = sql_row(s->local, row);
        if (more)
            sqlite_append_json(row, g_string_append_c(json, json->len ? ',' : '['));
        if (json->len > (more ? FLUSH_BYTES : 0)) {
            sql_run(s->plant, sql_query(s->plant, insert, "t", g_string_append_c(json, ']')->str));
            g_string_truncate(json, 0);
        }
    }
    return count;
}

/* The highest of this station's own ids that the plant has there. */
static int64_t highest(const Sync *s, const char *table, const char *condition, int64_t lot_id)
{
    g_autofree char *sql = g_strdup_printf(
        "SELECT coalesce(max(id) - ?1, 0) FROM %s WHERE id BETWEEN ?1 AND ?2 AND %s", table,
        condition);
    return sql_run(s->plant, sql_query(s->plant, sql, "lll", s->base, s->base + PLANT_SPAN - 1,
                                       s->base + lot_id));
}

/* Of the lot ?1, or with 0 the sums over all time. */
static void send_sums(const Sync *s, int64_t lot_id)
{
#define SLICES "delivery = coalesce((SELECT delivery FROM lots WHERE id = ?1), 0) AND lot_id = ?1"
    copy(s, "slices", " id lot_id delivery ", "id", SLICES, lot_id, 0);
    copy(s, "reading_sums", " slice_id gauge_id ", "slice_id, gauge_id",
         "slice_id IN (SELECT id FROM slices WHERE " SLICES ")", lot_id, 0);
    copy(s, "defect_sums", " slice_id ", "slice_id, kind, class, blemish",
         "slice_id IN (SELECT id FROM slices WHERE " SLICES ")", lot_id, 0);
}

static void send_lot(const Sync *s, int64_t id)
{
    static const char *const details[] = {"readings", "findings", "evidence"};
    const int64_t sent = highest(s, "attempts", "lot_id = ?3", id);
    s->synced->lots_sent += copy(s, "lots", " id delivery part_file_id ", "id", "id = ?1", id, 0);
    s->synced->attempts_sent +=
        copy(s, "attempts", " id lot_id part_file_id ", NULL, "lot_id = ?1 AND +id > ?2", id, sent);
    for (size_t i = 0; i < G_N_ELEMENTS(details); i++)
        copy(s, details[i], " attempt_id ", NULL,
             "attempt_id IN (SELECT id FROM attempts WHERE lot_id = ?1 AND +id > ?2)", id, sent);
    copy(s, "plans", " lot_id ", "lot_id, class", "lot_id = ?1", id, 0);
    copy(s, "audit", " id lot_id ", NULL, "lot_id = ?1", id, 0);
    copy(s, "units", " lot_id slice_id attempt_id ", "lot_id, sample", "lot_id = ?1", id, 0);
    send_sums(s, id);
}

static void send_run(const Sync *s, int64_t id)
{
    const int64_t rounds = sql_run(
        s->plant, sql_query(s->plant, "SELECT rounds FROM runs WHERE id = ?", "l", s->base + id));
    s->synced->runs_sent += copy(s, "runs", " id delivery ", "id", "id = ?1", id, 0);
    copy(s, "run_units", " run_id ", "run_id, unit", "run_id = ?1", id, 0);
    copy(s, "run_readings", " run_id ", NULL, "run_id = ?1 AND round > ?2", id, rounds);
    copy(s, "run_events", " id run_id ", NULL, "run_id = ?1 AND id > ?2", id,
         highest(s, "run_events", "run_id = ?3", id));
    copy(s, "run_tests", " id run_id part_file_id ", NULL, "run_id = ?1 AND id > ?2", id,
         highest(s, "run_tests", "run_id = ?3", id));
}

/* Runs have stamps of their own. A restored file's say nothing of what the plant has. */
static int64_t run_stamp(const Sync *s)
{
    if (s->restored)
        return 0;
    return sql_run(s->plant,
                   sql_query(s->plant, "SELECT max(stamp) FROM runs WHERE id BETWEEN ? AND ?", "ll",
                             s->base, s->base + PLANT_SPAN - 1));
}

/* Stations often import the same history. The first to send a past inspection speaks for it. */
static bool is_repeat(const Sync *s, Rows *row, int64_t id)
{
    int at = 3;
    g_autofree char *key = sql_string(row, &at), *part = sql_string(row, &at),
                    *name = sql_string(row, &at), *received = sql_string(row, &at);
    char supplier[RECORD_TEXT];
    sql_script(s->plant, TAKE_TURNS);
    suppliers_find(s->plant, name, supplier, NULL);
    return sql_run(
        s->plant,
        sql_query(
            s->plant,
            "SELECT bool_and(id <> ?3) FROM lots l WHERE" SQL_SERIES(
                "l") " AND lot_key = ?4 AND"
                     " (id = ?3 OR (id >> 40 <> ?3 >> 40 AND submission = 1 AND (received = ?5 OR"
                     " (origin = 'station' AND quantity = ?6))))",
            "ttlttl", part, supplier, s->base + id, key, received, sql_long(row, &at)));
}

static void send_suppliers(const Sync *s)
{
    g_autoptr(GArray) names = suppliers_list(s->local, NULL),
                      lacking = suppliers_lacking(s->plant, names);
    if (lacking->len > 0)
        sql_script(s->plant, TAKE_TURNS);
    suppliers_merge_all(s->plant, lacking);
}

static bool fetch_suppliers(const Sync *s, GError **error)
{
    g_autoptr(GArray) names = suppliers_list(s->plant, error);
    store_begin(s->local, false);
    g_autoptr(GArray) lacking = suppliers_lacking(s->local, names);
    if (!store_end(s->local, names != NULL, error))
        return false;
    store_begin(s->local, lacking->len > 0);
    suppliers_merge_all(s->local, lacking);
    return sql_end(s->local, error);
}

/* A copy or an older backup of a station's file would send other rows under ids that are taken. It
 * gives itself away by lacking the mark that the last batch left. */
static int64_t claim(const Sync *s, const char *name, const char *mark)
{
    char last[64] = "";
    int64_t stamp = 0;
    Rows *row = sql_query(s->plant, "SELECT mark, stamp FROM stations WHERE id = ? FOR UPDATE", "l",
                          s->synced->station);
    while (sql_row(s->plant, row)) {
        int at = 0;
        sql_text(row, &at, last, sizeof last);
        stamp = sql_long(row, &at);
    }
    if (*last &&
        !sql_run(s->local, sql_query(s->local, "SELECT 1 FROM marks WHERE mark = ?", "t", last)))
        sql_fail(
            s->local, STORE_ERROR_INPUT,
            "%s is a copy or an older backup of a database that has synced since, so it "
            "cannot sync; if it is to take that one's place, put it there with 'oledqc restore'",
            s->local->path);
    sql_run(
        s->plant,
        sql_query(
            s->plant,
            "UPDATE stations SET name = ?, mark = coalesce(?, mark), synced = now() WHERE id = ?",
            "ttl", name, mark, s->synced->station));
    return stamp;
}

/* Returns the number of lots looked at. */
static int send_batch(const Sync *s, const char *name, const char *mark)
{
    int64_t stamp = claim(s, name, mark);
    int count = 0;
    if (!mark)
        return 0;
    const int64_t kind = lots_kind(s->local), plant_kind = lots_kind(s->plant);
    if (kind && plant_kind && kind != plant_kind)
        sql_fail(s->plant, STORE_ERROR_INPUT,
                 "%s holds %s inspections, and this station the other kind; they are never mixed",
                 s->plant->path, plant_kind == 1 ? "simulated" : "real");
    send_suppliers(s);
    copy(s, "part_files", " id ", NULL, "id > ?1", highest(s, "part_files", "?3 > 0", 0), 0);
    copy(s, "gauges", " id ", NULL, "id > ?1", highest(s, "gauges", "?3 > 0", 0), 0);
    copy(s, "audit", " id ", NULL, "lot_id IS NULL AND id > ?1",
         highest(s, "audit", "lot_id IS NULL AND ?3 > 0", 0), 0);
    Rows *row = sql_query(s->local,
                          "SELECT id, stamp, origin = 'past', lot_key, part, supplier, received, "
                          "quantity FROM lots WHERE "
                          "stamp > ? ORDER BY stamp LIMIT ?",
                          "li", stamp, BATCH_LOTS);
    for (; sql_row(s->local, row); count++) {
        int at = 0;
        const int64_t id = sql_long(row, &at);
        stamp = sql_long(row, &at);
        if (!sql_long(row, &at) || !is_repeat(s, row, id))
            send_lot(s, id);
    }
    send_sums(s, 0);
    for (row = sql_query(s->local, "SELECT id FROM runs WHERE stamp > ?", "l", run_stamp(s));
         sql_row(s->local, row);)
        send_run(s, sql_long(row, &(int){0}));
    sql_run(s->plant, sql_query(s->plant, "UPDATE stations SET stamp = ? WHERE id = ?", "ll", stamp,
                                s->synced->station));
    return count;
}

static bool enrol(Sync *s, GError **error)
{
    char uuid[64] = "";
    g_autofree char *fresh = g_uuid_string_random();
    store_begin(s->local, true);
    sql_run(s->local, sql_query(s->local, "INSERT OR IGNORE INTO marks VALUES (1, ?)", "t", fresh));
    for (Rows *row = sql_query(s->local, "SELECT mark FROM marks WHERE id = 1", "");
         sql_row(s->local, row);)
        sql_text(row, &(int){0}, uuid, sizeof uuid);
    if (!sql_end(s->local, error))
        return false;
    store_begin(s->plant, true);
    sql_run(s->plant, sql_query(s->plant,
                                "INSERT INTO stations (uuid) SELECT ?1 WHERE NOT EXISTS (SELECT 1 "
                                "FROM stations WHERE uuid = ?1) ON CONFLICT DO NOTHING",
                                "t", uuid));
    s->synced->station =
        sql_run(s->plant, sql_query(s->plant, "SELECT id FROM stations WHERE uuid = ?", "t", uuid));
    s->base = s->synced->station * PLANT_SPAN;
    return sql_end(s->plant, error);
}

/* Leaves *mark NULL when there is nothing to send. */
static bool make_mark(const Sync *s, char **mark, GError **error)
{
    store_begin(s->plant, false);
    const int64_t stamp =
        sql_run(s->plant, sql_query(s->plant, "SELECT stamp FROM stations WHERE id = ?", "l",
                                    s->synced->station));
    const int64_t entry = highest(s, "audit", "lot_id IS NULL AND ?3 > 0", 0), runs = run_stamp(s);
    if (!sql_end(s->plant, error))
        return false;
    *mark = g_uuid_string_random();
    store_begin(s->local, true);
    if (!sql_run(s->local,
                 sql_query(s->local,
                           "INSERT INTO marks SELECT NULL, ? WHERE ? OR EXISTS (SELECT 1 FROM "
                           "lots WHERE stamp > ?) OR EXISTS (SELECT 1 FROM"
                           " audit WHERE lot_id IS NULL AND id > ?) OR EXISTS (SELECT 1 "
                           "FROM runs WHERE stamp > ?) RETURNING 1",
                           "tilll", *mark, s->restored, stamp, entry, runs)))
        g_free(g_steal_pointer(mark));
    return sql_end(s->local, error);
}

/* Returns the number of lots looked at, or -1. */
static int send_next(const Sync *s, const char *name, GError **error)
{
    g_autofree char *mark = NULL;
    if (!make_mark(s, &mark, error))
        return -1;
    store_begin(s->plant, true);
    store_begin(s->local, false);
    const int count = send_batch(s, name, mark);
    const bool read = sql_end(s->local, error);
    return store_end(s->plant, read, error) ? count : -1;
}

static bool send_all(const Sync *s, const char *name, const int *stop, GError **error)
{
    int count = BATCH_LOTS;
    while (count == BATCH_LOTS && !(stop && g_atomic_int_get(stop)))
        count = send_next(s, name, error);
    return count >= 0;
}

/* Once the plant has a batch from a restored file, that file is the station's like any other. */
static bool take_over(Sync *s, const char *name, GError **error)
{
    if (!recover_results(s->local, s->plant, s->synced, error) || send_next(s, name, error) < 0)
        return false;
    s->restored = false;
    store_begin(s->local, true);
    recover_mark(s->local, false);
    return sql_end(s->local, error);
}

/* Reads first, so that a slow server holds no lock on the station's file. */
static bool fetch_from(const Sync *s, const char *uuid, int64_t station, GError **error)
{
    int64_t stamp = 0, entry = 0;
    store_begin(s->local, false);
    for (Rows *row =
             sql_query(s->local, "SELECT stamp, entry FROM fetched WHERE station = ?", "t", uuid);
         sql_row(s->local, row);) {
        int at = 0;
        stamp = sql_long(row, &at);
        entry = sql_long(row, &at);
    }
    if (!sql_end(s->local, error))
        return false;
    store_begin(s->plant, false);
    g_autoptr(GArray) lots = lots_changed(s->plant, station, stamp),
                      orders = audit_orders_after(s->plant, station * PLANT_SPAN + entry,
                                                  (station + 1) * PLANT_SPAN);
    const int64_t reached = sql_run(
        s->plant, sql_query(s->plant, "SELECT stamp FROM stations WHERE id = ?", "l", station));
    if (!sql_end(s->plant, error))
        return false;
    if (lots->len + orders->len == 0)
        return true;
    store_begin(s->local, true);
    for (guint i = 0; i < lots->len; i++)
        remote_put_lot(s->local, uuid, &g_array_index(lots, Lot, i));
    for (guint i = 0; i < orders->len; i++) {
        remote_put_order(s->local, uuid, &g_array_index(orders, Entry, i));
        entry = g_array_index(orders, Entry, i).id % PLANT_SPAN;
    }
    sql_run(s->local, sql_query(s->local, "INSERT OR REPLACE INTO fetched VALUES (?, ?, ?)", "tll",
                                uuid, reached, entry));
    s->synced->lots_received += lots->len;
    s->synced->orders_received += orders->len;
    return sql_end(s->local, error);
}

bool plant_sync(Store *local, Store *plant, const char *name, const int *stop, Synced *synced,
                GError **error)
{
    store_begin(local, false);
    Sync s = {local, plant, synced, 0, recover_is_due(local)};
    *synced = (Synced){0};
    bool sound = sql_end(local, error) && (!s.restored || recover_name(local, plant, error)) &&
                 enrol(&s, error) && (!s.restored || take_over(&s, name, error)) &&
                 send_all(&s, name, stop, error) && fetch_suppliers(&s, error);
    for (int64_t station = 0; sound;) {
        char uuid[64] = "";
        store_begin(plant, false);
        Rows *row = sql_query(
            plant, "SELECT id, uuid FROM stations WHERE id > ? AND id <> ? ORDER BY id LIMIT 1",
            "ll", station, synced->station);
        while (sql_row(plant, row)) {
            int at = 0;
            station = sql_long(row, &at);
            sql_text(row, &at, uuid, sizeof uuid);
        }
        sound = sql_end(plant, error);
        if (!*uuid)
            break;
        sound = sound && fetch_from(&s, uuid, station, error);
    }
    return sound;
}
