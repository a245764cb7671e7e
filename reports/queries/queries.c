#include "reports/queries/queries.h"

/* Spreadsheets read CSV by position, so `delivery` and the columns after it follow `simulated`. */
static guint first_added_column(const Sheet *sheet)
{
    guint column = 0;
    while (column < sheet->width && g_strcmp0(sheet->columns[column].key, "delivery") != 0)
        column++;
    return column;
}

Sheet *query_run(QueryFunction question, Store *store, const Query *query, GError **error)
{
    store_begin(store, false);
    g_autoptr(Sheet) sheet = question(store, query, error);
    if (sheet) {
        sheet->simulated = store_is_simulated(store);
        sheet->simulated_at = first_added_column(sheet);
    }
    return store_end(store, sheet != NULL, error) ? g_steal_pointer(&sheet) : NULL;
}
