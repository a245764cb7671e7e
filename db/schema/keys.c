#include "db/schema/keys.h"

#include "db/model/lot.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/suppliers.h"

/* Returns a new array with that column of each row, so that the query ends before the writes. */
static GPtrArray *list_column(Store *store, const char *sql, const char *column)
{
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    Rows *row = sql_query(store, sql, "");
    while (sql_row(store, row))
        g_ptr_array_add(texts, row_dup_text(row, column));
    return texts;
}

static void fill_lot_keys(Store *store, const char *table)
{
    g_autofree char *select = g_strdup_printf("SELECT DISTINCT lot FROM %s", table);
    g_autofree char *update = g_strdup_printf("UPDATE %s SET lot_key = ? WHERE lot = ?", table);
    g_autoptr(GPtrArray) codes = list_column(store, select, "lot");
    for (guint i = 0; i < codes->len; i++) {
        const char *code = codes->pdata[i];
        g_autofree char *key = lot_code_key(code);
        sql_run(store, sql_query(store, update, "tt", key, code));
    }
}

static void record_suppliers(Store *store, const char *select)
{
    g_autoptr(GPtrArray) names = list_column(store, select, "supplier");
    for (guint i = 0; i < names->len; i++)
        suppliers_add(store, names->pdata[i]);
}

void keys_fill(Store *store, const char *table)
{
    fill_lot_keys(store, table);
    /* The oldest spelling of a supplier becomes its main name. */
    g_autofree char *oldest_first =
        g_strdup_printf("SELECT supplier FROM %s GROUP BY supplier ORDER BY min(id)", table);
    record_suppliers(store, oldest_first);
    record_suppliers(store, "SELECT DISTINCT supplier FROM audit");
}
