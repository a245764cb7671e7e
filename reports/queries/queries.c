#include "reports/queries/queries.h"

#include "db/store.h"

/* Users' spreadsheets read the CSV by position, and released versions ended it with `simulated`.
 * The column `delivery` and those after it therefore follow `simulated`. */
static guint first_added_column(const Sheet *sheet)
{
    guint column = 0;
    while (column < sheet->width && g_strcmp0(sheet->columns[column].key, "delivery") != 0)
        column++;
    return column;
}

Sheet *query_run(QueryFunction function, Store *store, const Query *query, GError **error)
{
    store_begin(store, false);
    g_autoptr(Sheet) sheet = function(store, query, error);
    if (sheet) {
        sheet->simulated = store_is_simulated(store);
        sheet->simulated_at = first_added_column(sheet);
    }
    return store_end(store, sheet != NULL, error) ? g_steal_pointer(&sheet) : NULL;
}
