/* Gives the rows of an older database the keys that SQL cannot work out. */
#include "db/sql/sql.h"
#include "db/store/suppliers.h"

static GPtrArray *list_texts(Store *store, const char *sql)
{
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    for (Rows *row = sql_query(store, sql, ""); sql_row(store, row);)
        g_ptr_array_add(texts, sql_string(row, &(int){0}));
    return texts;
}

void keys_fill(Store *store, const char *table)
{
    g_autofree char *of_codes = g_strconcat("SELECT DISTINCT lot FROM ", table, NULL),
                    *of_suppliers = g_strconcat("SELECT supplier FROM ", table,
                                                " GROUP BY supplier ORDER BY min(id)", NULL),
                    *update = g_strconcat("UPDATE ", table, " SET lot_key = ? WHERE lot = ?", NULL);
    g_autoptr(GPtrArray) codes = list_texts(store, of_codes),
                         names = list_texts(store, of_suppliers),
                         ordered = list_texts(store, "SELECT DISTINCT supplier FROM audit");
    for (guint i = 0; i < codes->len; i++) {
        g_autofree char *key = lot_code_key(codes->pdata[i]);
        sql_run(store, sql_query(store, update, "tt", key, codes->pdata[i]));
    }
    g_ptr_array_extend_and_steal(names, g_steal_pointer(&ordered));
    for (guint i = 0; i < names->len; i++)
        suppliers_add(store, names->pdata[i]);
}
