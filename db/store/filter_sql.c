#include "db/store/filter_sql.h"

#include "db/model/lot.h"
#include "db/sql/sql.h"
#include "db/store/suppliers.h"

const char *filter_lot_condition(const Filter *filter)
{
    if (filter->lot)
        return "delivery IN (SELECT delivery FROM lots WHERE lot_key = ?1)";
    if (filter->delivery)
        return "?1 IS NULL AND delivery = ?7";
    return "?1 IS NULL";
}

char *filter_condition(const char *table, const char *day)
{
    return g_strdup_printf(
        "(?2 IS NULL OR lower(%s.part) = lower(?2))"
        " AND (?3 IS NULL OR %s.supplier IN (SELECT name FROM supplier_names WHERE supplier = ?3))"
        " AND (?4 IS NULL OR %s >= ?4)"
        " AND (?5 IS NULL OR %s <= ?5)"
        " AND (?6 = 0 OR submission = ?6)"
        " AND (?7 = 0 OR delivery = ?7)",
        table, table, day, day);
}

Rows *filter_query(Store *store, const char *sql, const Filter *filter)
{
    g_autofree char *lot_key = filter->lot ? lot_code_key(filter->lot) : NULL;
    char supplier[RECORD_TEXT] = "";
    if (filter->supplier)
        suppliers_find(store, filter->supplier, supplier, NULL);
    return sql_query(store, sql, "tttttil", lot_key, filter->part,
                     filter->supplier ? supplier : NULL, filter->since, filter->until,
                     filter->submission, filter->delivery);
}

Rows *series_query(Store *store, const char *sql, const char *part, const char *supplier)
{
    char main_name[RECORD_TEXT];
    suppliers_find(store, supplier, main_name, NULL);
    return sql_query(store, sql, "tt", part, main_name);
}
