#include "db/sql.h"

const char *const yield_groupings[] = {"lot", "part", "supplier", "month", NULL};

GArray *store_yield(Store *store, int grouping, const char *part, const char *since, GError **error)
{
    static const char *const keys[] = {"lot", "part", "supplier", "substr(tested, 1, 7)"};
    g_autofree char *sql = g_strdup_printf("SELECT %s, count(*), sum(verdict = 'pass'), (SELECT "
                                           "simulated FROM lots LIMIT 1) FROM unit_results"
                                           " WHERE (?1 IS NULL OR part = ?1 COLLATE NOCASE) AND "
                                           "(?2 IS NULL OR tested >= ?2) GROUP BY 1 ORDER BY 1",
                                           keys[grouping]);
    g_autoptr(GArray) yields = g_array_new(FALSE, FALSE, sizeof(Yield));
    sql_begin(store, false);
    for (sqlite3_stmt *row = sql_query(store, sql, "tt", part, since); sql_row(store, row);) {
        Yield yield = {.tested = sqlite3_column_int64(row, 1),
                       .passed_first = sqlite3_column_int64(row, 2),
                       .simulated = sqlite3_column_int(row, 3)};
        int at = 0;
        sql_text(row, &at, yield.key, sizeof yield.key);
        g_array_append_val(yields, yield);
    }
    return sql_end(store, error) ? g_steal_pointer(&yields) : NULL;
}
