#include "db/plant/conflicts.h"

#include "config/src/language.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"

/* This picks the first submissions that have a verdict both here (`l`) and at another station
 * (`a`), where the verdicts differ or only one of the stations may use the goods. Two imports of
 * one past inspection must also agree in their counts.
 *
 * A lot that was started at a station has no true day of receipt or supplier, so its quantity may
 * match instead. SQLite takes the class and the counts from the row that gives max(). */
static const char select_conflicts[] =
    "SELECT l.lot, station, a.class,"
    "   l.status AS status_here, a.status AS status_there,"
    "   s.standing AS standing_here, a.standing AS standing_there,"
    "   reported AS count_here, found AS count_there,"
    "   max(l.origin = 'past' AND a.origin = 'past' AND reported <> found) AS counts_differ"
    " FROM lots l"
    " JOIN lot_standings s ON s.lot_id = l.id"
    " JOIN abroad_lots a ON a.lot_key = l.lot_key AND a.submission = l.submission"
    "   AND a.part = l.part"
    "   AND CASE WHEN 'station' IN (l.origin, a.origin)"
    "     THEN coalesce(a.received, l.received) = l.received OR a.quantity = l.quantity"
    "     ELSE coalesce(a.received, l.received) = l.received AND a.supplier IN ("
    "       SELECT name FROM supplier_names"
    "       WHERE supplier = (SELECT supplier FROM supplier_names WHERE name = l.supplier))"
    "     END"
    " JOIN plans_recounted p ON p.lot_id = l.id AND p.class = a.class"
    " WHERE l.submission = 1 AND l.status IN ('accepted', 'rejected') AND a.status <> 'open'"
    "   AND 'CANCELLED' NOT IN (s.standing, coalesce(a.standing, ''))"
    " GROUP BY l.id, station, a.id"
    " HAVING counts_differ OR l.status <> a.status"
    "   OR (s.standing = 'ACCEPTED') <> (a.standing = 'ACCEPTED')"
    " ORDER BY l.id, station";

static void describe_different_counts(Rows *row, LotConflict *conflict)
{
    const char *class_name = _(counted_class_names[row_enum(row, "class", counted_class_names)]);
    g_snprintf(
        conflict->text, sizeof conflict->text,
        _("past lot %s has %d %s here, but %d at station %s, and the plant keeps only the copy "
          "that came first; run 'oledqc lots correct' at the station that is wrong"),
        conflict->lot, row_int32(row, "count_here"), class_name, row_int32(row, "count_there"),
        conflict->station);
}

static void describe_different_verdicts(Rows *row, LotConflict *conflict)
{
    const LotStatus status_here = row_enum(row, "status_here", status_names);
    const LotStatus status_there = row_enum(row, "status_there", status_names);
    const char *here = status_names[status_here], *there = status_names[status_there];
    /* If both plans accepted the lot, then a hold or QA's rejection makes the difference. */
    if (status_here == status_there) {
        here = standing_names[row_enum(row, "standing_here", standing_names)];
        there = standing_names[row_enum(row, "standing_there", standing_names)];
    }
    g_snprintf(conflict->text, sizeof conflict->text,
               _("lot %s is %s here, but %s at station %s; hold it until QA has decided on the "
                 "rejection"),
               conflict->lot, _(here), _(there), conflict->station);
}

static LotConflict read_conflict(Rows *row, Store *plant)
{
    LotConflict conflict = {0};
    row_text(row, "lot", conflict.lot, sizeof conflict.lot);
    g_autofree char *uuid = row_dup_text(row, "station");
    Rows *station = sql_query(plant, "SELECT name FROM stations WHERE uuid = ?", "t", uuid);
    while (sql_row(plant, station))
        row_text(station, "name", conflict.station, sizeof conflict.station);
    if (row_bool(row, "counts_differ"))
        describe_different_counts(row, &conflict);
    else
        describe_different_verdicts(row, &conflict);
    return conflict;
}

GArray *plant_conflicts(Store *local, Store *plant, GError **error)
{
    g_autoptr(GArray) conflicts = g_array_new(FALSE, FALSE, sizeof(LotConflict));
    store_begin(plant, false);
    store_begin(local, false);
    Rows *row = sql_query(local, select_conflicts, "");
    while (sql_row(local, row)) {
        const LotConflict conflict = read_conflict(row, plant);
        g_array_append_val(conflicts, conflict);
    }
    const bool file_was_read = sql_end(local, error);
    return store_end(plant, file_was_read, error) ? g_steal_pointer(&conflicts) : NULL;
}
