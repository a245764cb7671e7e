/* Each step reads the plant first and writes the file afterwards. So a slow server never holds a
 * lock on the station's file. */
#include "db/plant/fetch.h"

#include "db/model/audit_entry.h"
#include "db/plant/supplier_exchange.h"
#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/audit_rows.h"
#include "db/store/lot_rows.h"
#include "db/store/suppliers.h"

typedef struct {
    int64_t number;
    char uuid[64];
} OtherStation;

/* How far the file has fetched from one station. */
typedef struct {
    int64_t lot_stamp;
    int64_t order_id; /* It is an id as that station counts them. */
} Progress;

static bool fetch_suppliers(const Sync *sync, GError **error)
{
    g_autoptr(GArray) names = suppliers_list(sync->plant, error);
    if (!names)
        return false;
    store_begin(sync->local, false);
    g_autoptr(GArray) new_names = suppliers_pick_new(sync->local, names);
    if (!sql_end(sync->local, error))
        return false;
    if (new_names->len == 0)
        return true;
    store_begin(sync->local, true);
    suppliers_merge_all(sync->local, new_names);
    return sql_end(sync->local, error);
}

/* The table has a row for each class of a lot. */
static void put_lot_class(Store *local, const char *uuid, const Lot *lot, DefectClass counted)
{
    const ClassPlan *plan = &lot->plans[counted];
    g_autofree char *key = lot_code_key(lot->code);
    const SqlField fields[] = {
        field_text("station", uuid),
        field_int("id", lot->id % PLANT_SPAN),
        field_text("class", class_names[counted]),
        field_text("lot", lot->code),
        field_text("lot_key", key),
        field_text("part", lot->part),
        field_text("supplier", lot->supplier),
        field_int("quantity", lot->quantity),
        field_int("submission", lot->submission),
        field_text("received", lot->first_received),
        field_text("closed", lot->closed),
        field_int("turn", lot->turn),
        field_text("origin", origin_names[lot->origin]),
        field_text("status", status_names[lot->status]),
        field_text("standing", standing_names[lot_standing(lot)]),
        field_int("holds", lot->holds),
        field_int("cancelled", lot->cancelled),
        field_int("tested", lot->tested),
        field_text("standard", standard_names[lot->standard]),
        field_text("scheme", scheme_names[plan->scheme]),
        field_text("severity", severity_names[plan->severity]),
        field_real("aql", plan->aql),
        field_int("letter", plan->letter),
        field_int("n", plan->n),
        field_int("ac", plan->ac),
        field_int("re", plan->re),
        field_int("n2", plan->n2),
        field_int("ac2", plan->ac2),
        field_int("re2", plan->re2),
        field_int("found", plan->found[0]),
        field_int("found2", plan->found[1]),
        {0},
    };
    sql_replace(local, "abroad_lots", fields);
}

static void put_lot(Store *local, const char *uuid, const Lot *lot)
{
    suppliers_add(local, lot->supplier);
    put_lot_class(local, uuid, lot, CLASS_MAJOR);
    put_lot_class(local, uuid, lot, CLASS_MINOR);
}

static void put_order(Store *local, const char *uuid, const AuditEntry *order)
{
    /* A row here always has a class, even for an order that is about none. */
    const DefectClass counted = order->counted == NOWHERE ? CLASS_MAJOR : order->counted;
    const SqlField fields[] = {
        field_text("station", uuid),
        field_int("id", order->id % PLANT_SPAN),
        field_text("part", order->part),
        field_text("supplier", order->supplier),
        field_text("action", action_names[order->action]),
        field_text("class", class_names[counted]),
        field_text("time", order->time),
        field_text("name", order->name),
        field_text("value", order->value),
        field_int("turn", order->turn),
        {0},
    };
    suppliers_add(local, order->supplier);
    sql_replace(local, "abroad_orders", fields);
}

static bool read_progress(Store *local, const char *uuid, Progress *progress, GError **error)
{
    *progress = (Progress){0};
    store_begin(local, false);
    Rows *row = sql_query(local, "SELECT stamp, entry FROM fetched WHERE station = ?", "t", uuid);
    while (sql_row(local, row)) {
        progress->lot_stamp = row_int64(row, "stamp");
        progress->order_id = row_int64(row, "entry");
    }
    return sql_end(local, error);
}

static void put_progress(Store *local, const char *uuid, Progress progress)
{
    const SqlField fields[] = {
        field_text("station", uuid),
        field_int("stamp", progress.lot_stamp),
        field_int("entry", progress.order_id),
        {0},
    };
    sql_replace(local, "fetched", fields);
}

static GArray *list_lots_after(Store *plant, int64_t station, int64_t stamp)
{
    static const char sql[] = SELECT_LOTS " WHERE id >> 40 = ? AND stamp > ?";
    return lot_rows_read(plant, sql_query(plant, sql, "ll", station, stamp));
}

static GArray *list_orders_after(Store *plant, int64_t station, int64_t order_id)
{
    static const char sql[] = SELECT_ENTRIES " WHERE lot_id IS NULL AND a.turn IS NOT NULL"
                                             "   AND a.id > ? AND a.id < ?"
                                             " ORDER BY a.id";
    const int64_t base = station * PLANT_SPAN;
    return audit_rows_read(plant, sql_query(plant, sql, "ll", base + order_id, base + PLANT_SPAN));
}

static bool fetch_from_station(const Sync *sync, const OtherStation *station, GError **error)
{
    Store *local = sync->local, *plant = sync->plant;
    Progress progress;
    if (!read_progress(local, station->uuid, &progress, error))
        return false;

    store_begin(plant, false);
    g_autoptr(GArray) lots = list_lots_after(plant, station->number, progress.lot_stamp);
    g_autoptr(GArray) orders = list_orders_after(plant, station->number, progress.order_id);
    progress.lot_stamp = sql_run(
        plant, sql_query(plant, "SELECT stamp FROM stations WHERE id = ?", "l", station->number));
    if (!sql_end(plant, error))
        return false;
    if (lots->len == 0 && orders->len == 0)
        return true;

    store_begin(local, true);
    for (guint i = 0; i < lots->len; i++)
        put_lot(local, station->uuid, &g_array_index(lots, Lot, i));
    for (guint i = 0; i < orders->len; i++) {
        const AuditEntry *order = &g_array_index(orders, AuditEntry, i);
        put_order(local, station->uuid, order);
        progress.order_id = order->id % PLANT_SPAN;
    }
    put_progress(local, station->uuid, progress);
    sync->counts->lots_received += lots->len;
    sync->counts->orders_received += orders->len;
    return sql_end(local, error);
}

/* Returns a new array of OtherStation, or NULL with `error` set. */
static GArray *list_other_stations(const Sync *sync, GError **error)
{
    static const char sql[] = "SELECT id, uuid FROM stations WHERE id <> ? ORDER BY id";
    GArray *stations = g_array_new(FALSE, FALSE, sizeof(OtherStation));
    store_begin(sync->plant, false);
    Rows *row = sql_query(sync->plant, sql, "l", sync->counts->station);
    while (sql_row(sync->plant, row)) {
        OtherStation station = {.number = row_int64(row, "id")};
        row_text(row, "uuid", station.uuid, sizeof station.uuid);
        g_array_append_val(stations, station);
    }
    return sql_end_list(sync->plant, stations, error);
}

bool fetch_news(const Sync *sync, GError **error)
{
    if (!fetch_suppliers(sync, error))
        return false;
    g_autoptr(GArray) stations = list_other_stations(sync, error);
    if (!stations)
        return false;
    for (guint i = 0; i < stations->len; i++) {
        if (!fetch_from_station(sync, &g_array_index(stations, OtherStation, i), error))
            return false;
    }
    return true;
}
