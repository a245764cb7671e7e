#include "db/store/waivers.h"

#include "db/sql/sql.h"
#include "db/store/audit_rows.h"

GArray *waivers_list(Store *store, GError **error)
{
    /* A waiver is in force if it is the latest entry about its check. */
    static const char sql[] =
        SELECT_ENTRIES " WHERE action = 'waive' AND a.id IN ("
                       "   SELECT max(id) FROM audit"
                       "   WHERE lot_id IS NULL AND action IN ('waive', 'unwaive')"
                       "   GROUP BY value)"
                       " ORDER BY a.id";
    if (store->is_plant)
        return g_array_new(FALSE, FALSE, sizeof(AuditEntry));
    store_begin(store, false);
    GArray *waivers = audit_rows_read(store, sql_query(store, sql, ""));
    return sql_end_list(store, waivers, error);
}
