#include "db/plant/sync.h"

#include "db/plant/fetch.h"
#include "db/plant/marks.h"
#include "db/plant/recover.h"
#include "db/plant/send.h"
#include "db/sql/sql.h"

/* Finds the station's number at the plant. At its first sync, it gets a UUID and a number. */
static bool register_station(Sync *sync, GError **error)
{
    /* The test for an existing row keeps each sync from using up a number. */
    static const char add[] = "INSERT INTO stations (uuid)"
                              " SELECT ?1 WHERE NOT EXISTS (SELECT 1 FROM stations WHERE uuid = ?1)"
                              " ON CONFLICT DO NOTHING";
    Store *local = sync->local, *plant = sync->plant;
    g_autofree char *new_uuid = g_uuid_string_random();
    store_begin(local, true);
    marks_set_uuid(local, new_uuid);
    g_autofree char *uuid = marks_get_uuid(local);
    if (!sql_end(local, error))
        return false;

    store_begin(plant, true);
    sql_run(plant, sql_query(plant, add, "t", uuid));
    sync->counts->station =
        sql_run(plant, sql_query(plant, "SELECT id FROM stations WHERE uuid = ?", "t", uuid));
    sync->id_base = sync->counts->station * PLANT_SPAN;
    return sql_end(plant, error);
}

/* Makes a restored file the station's own. It is like any other file once the plant has a batch
 * from it. */
static bool take_over_station(Sync *sync, GError **error)
{
    if (!recover_results(sync, error))
        return false;
    bool more;
    if (!send_batch(sync, &more, error))
        return false;
    sync->restored = false;
    store_begin(sync->local, true);
    marks_set_restored(sync->local, false);
    return sql_end(sync->local, error);
}

static bool send_all(const Sync *sync, const int *stop, GError **error)
{
    bool more = true;
    while (more) {
        if (stop && g_atomic_int_get(stop))
            break;
        if (!send_batch(sync, &more, error))
            return false;
    }
    return true;
}

bool plant_sync(Store *local, Store *plant, const char *name, const int *stop, SyncCounts *synced,
                GError **error)
{
    *synced = (SyncCounts){0};
    Sync sync = {.local = local, .plant = plant, .station_name = name, .counts = synced};
    store_begin(local, false);
    sync.restored = marks_is_restored(local);
    if (!sql_end(local, error))
        return false;

    if (sync.restored && !recover_uuid(&sync, error))
        return false;
    if (!register_station(&sync, error))
        return false;
    if (sync.restored && !take_over_station(&sync, error))
        return false;
    if (!send_all(&sync, stop, error))
        return false;
    return fetch_news(&sync, error);
}
