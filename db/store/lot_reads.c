#include "db/store/lot_reads.h"

#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/filter_sql.h"
#include "db/store/lot_rows.h"

bool store_get_lot(Store *store, int64_t delivery, uint32_t submission, Lot *lot, GError **error)
{
    static const char sql[] = SELECT_LOTS " WHERE delivery = ? AND ? IN (0, submission)"
                                          " ORDER BY submission DESC"
                                          " LIMIT 1";
    store_begin(store, false);
    *lot = lot_rows_read_one(store, sql_query(store, sql, "li", delivery, submission));
    return sql_end(store, error);
}

bool store_find_migrated(Store *store, const char *code, Lot *lot, GError **error)
{
    static const char sql[] =
        SELECT_LOTS " WHERE id = (SELECT min(id) FROM lots WHERE lot = ?) AND migrated = 1";
    store_begin(store, false);
    *lot = lot_rows_read_one(store, sql_query(store, sql, "t", code));
    return sql_end(store, error);
}

static const char *indexed_condition(const Filter *filter)
{
    /* An import asks for one code on one day. A code such as "none" may have very many days, so the
     * index must narrow down the days too. */
    if (filter->lot && filter->since && filter->until)
        return "lot_key = ?1 AND received BETWEEN ?4 AND ?5";
    return filter_lot_condition(filter);
}

GArray *store_list_lots(Store *store, const Filter *filter, GError **error)
{
    g_autofree char *condition = filter_condition("l", "received");
    g_autofree char *sql = g_strdup_printf(SELECT_LOTS " WHERE %s AND %s ORDER BY id",
                                           indexed_condition(filter), condition);
    store_begin(store, false);
    GArray *lots = lot_rows_read(store, filter_query(store, sql, filter));
    return sql_end_list(store, lots, error);
}

GArray *store_search_lots(Store *store, const char *text, int32_t max_count, GError **error)
{
    /* The inner query picks the ids, so that the costly columns are computed for those alone. */
    static const char sql[] = SELECT_LOTS
        " WHERE id IN ("
        "   SELECT id FROM lots l"
        "   WHERE CASE WHEN ?1 IS NULL"
        "     THEN status IN ('open', 'pending')"
        "       AND NOT EXISTS (SELECT 1 FROM audit WHERE lot_id = l.id AND action = 'cancel')"
        "     ELSE instr("
        "       lower(lot || ' ' || part || ' ' || supplier || ' ' || status"
        "         || ' ' || coalesce(order_number, '') || ' ' || coalesce(delivery_note, '')"
        "         || ' ' || (SELECT standing FROM lot_standings WHERE lot_id = l.id)),"
        "       lower(?1))"
        "     END"
        "   ORDER BY lower(lot) IS NOT lower(?1), status <> 'open', received DESC, id DESC"
        "   LIMIT ?2)"
        " ORDER BY lower(lot) IS NOT lower(?1), status <> 'open', received DESC, id DESC";
    store_begin(store, false);
    GArray *lots = lot_rows_read(store, sql_query(store, sql, "ti", text, max_count));
    return sql_end_list(store, lots, error);
}

GArray *store_failed_samples(Store *store, const Lot *lot, GError **error)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    store_begin(store, false);
    Rows *row = lot_rows_query_failed_units(store, lot->id);
    while (sql_row(store, row)) {
        const uint32_t sample = row_int64(row, "sample");
        g_array_append_val(samples, sample);
    }
    return sql_end_list(store, samples, error);
}
