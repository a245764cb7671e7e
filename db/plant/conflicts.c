/* Lots that two stations have judged apart. Nothing merges them, so they are named. */
#include "config/src/language.h"
#include "db/plant/plant.h"
#include "db/sql/sql.h"

/* First submissions that are closed both here and elsewhere. Two imports of one inspection must
 * agree in their counts too; SQLite takes the class and counts from the row that gives max(). */
// clang-format off
static const char differing[] =
    "SELECT l.lot, station, l.status, a.status, a.class, reported, found, s.standing, a.standing,"
    " max(l.origin = 'past' AND a.origin = 'past' AND reported <> found) AS recounted"
    " FROM lots l JOIN lot_standings s ON s.lot_id = l.id"
    " JOIN abroad_lots a ON a.lot_key = l.lot_key AND a.submission = l.submission AND a.part ="
    " l.part AND CASE WHEN 'station' IN (l.origin, a.origin) THEN coalesce(a.received, l.received) ="
    " l.received OR a.quantity = l.quantity ELSE coalesce(a.received, l.received) = l.received AND "
    SQL_FROM_SUPPLIER("a", "(SELECT supplier FROM supplier_names WHERE name = l.supplier)") " END"
    " JOIN plans_recounted p ON p.lot_id = l.id AND p.class = a.class WHERE l.submission = 1"
    " AND l.status IN ('accepted', 'rejected') AND a.status <> 'open'"
    " AND 'CANCELLED' NOT IN (s.standing, coalesce(a.standing, '')) GROUP BY l.id, station, a.id"
    " HAVING recounted OR l.status <> a.status OR (s.standing = 'ACCEPTED') <> (a.standing ="
    " 'ACCEPTED') ORDER BY l.id, station";
// clang-format on

static void name_station(Store *plant, const char *uuid, Conflict *conflict)
{
    for (Rows *row = sql_query(plant, "SELECT name FROM stations WHERE uuid = ?", "t", uuid);
         sql_row(plant, row);)
        sql_text(row, &(int){0}, conflict->station, sizeof conflict->station);
}

static Conflict read_conflict(Store *local, Store *plant, Rows *row)
{
    Conflict conflict = {0};
    char uuid[64];
    int at = 0;
    sql_text(row, &at, conflict.lot, sizeof conflict.lot);
    sql_text(row, &at, uuid, sizeof uuid);
    const char *here = _(status_names[sql_word(local, row, &at, status_names)]);
    const char *there = _(status_names[sql_word(local, row, &at, status_names)]);
    const char *counted = _(counted_names[sql_word(local, row, &at, counted_names)]);
    const int ours = sql_int(row, &at), theirs = sql_int(row, &at);
    /* Where both plans accepted the lot, a hold or QA's rejection makes the difference. */
    g_autofree char *standing_here = sql_string(row, &at), *standing_there = sql_string(row, &at);
    if (here == there && standing_there) {
        here = _(standing_here);
        there = _(standing_there);
    }
    name_station(plant, uuid, &conflict);
    if (sql_long(row, &at))
        g_snprintf(
            conflict.text, sizeof conflict.text,
            _("past lot %s has %d %s here, but %d at station %s, and the plant keeps only the copy "
              "that came first; run 'oledqc lots correct' at the station that is wrong"),
            conflict.lot, ours, counted, theirs, conflict.station);
    else
        g_snprintf(conflict.text, sizeof conflict.text,
                   _("lot %s is %s here, but %s at station %s; hold it until QA has decided on the "
                     "rejection"),
                   conflict.lot, here, there, conflict.station);
    return conflict;
}

GArray *plant_conflicts(Store *local, Store *plant, GError **error)
{
    g_autoptr(GArray) conflicts = g_array_new(FALSE, FALSE, sizeof(Conflict));
    store_begin(plant, false);
    store_begin(local, false);
    for (Rows *row = sql_query(local, differing, ""); sql_row(local, row);) {
        const Conflict conflict = read_conflict(local, plant, row);
        g_array_append_val(conflicts, conflict);
    }
    const bool read = sql_end(local, error);
    return store_end(plant, read, error) ? g_steal_pointer(&conflicts) : NULL;
}
