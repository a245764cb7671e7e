#include "db/store/suppliers.h"

#include "config/src/language.h"
#include "db/model/supplier_names.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"

#include <string.h>

GArray *suppliers_list(Store *store, GError **error)
{
    static const char sql[] = "SELECT name, supplier"
                              " FROM supplier_names"
                              " ORDER BY lower(supplier), supplier, name <> supplier, name";
    GArray *names = g_array_new(FALSE, FALSE, sizeof(SupplierName));
    store_begin(store, false);
    Rows *row = sql_query(store, sql, "");
    while (sql_row(store, row)) {
        SupplierName known;
        row_text(row, "name", known.name, sizeof known.name);
        row_text(row, "supplier", known.supplier, sizeof known.supplier);
        g_array_append_val(names, known);
    }
    return sql_end_list(store, names, error);
}

bool suppliers_find(Store *store, const char *name, char supplier[RECORD_TEXT], GError **error)
{
    g_autofree char *key = supplier_key(name);
    *supplier = '\0';
    store_begin(store, false);
    Rows *row =
        sql_query(store, "SELECT supplier FROM supplier_names WHERE key = ? LIMIT 1", "t", key);
    while (sql_row(store, row))
        row_text(row, "supplier", supplier, RECORD_TEXT);
    return sql_end(store, error);
}

GStrv suppliers_list_near(Store *store, const char *name, GError **error)
{
    g_autoptr(GArray) names = suppliers_list(store, error);
    if (!names)
        return NULL;
    g_autoptr(GStrvBuilder) near = g_strv_builder_new();
    g_auto(GStrv) words = supplier_words(name);
    const char *last_added = "";
    for (guint i = 0; i < names->len; i++) {
        const SupplierName *known = &g_array_index(names, SupplierName, i);
        if (strcmp(known->supplier, last_added) == 0)
            continue;
        g_auto(GStrv) known_words = supplier_words(known->name);
        if (supplier_words_are_near(words, known_words)) {
            g_strv_builder_add(near, known->supplier);
            last_added = known->supplier;
        }
    }
    return g_strv_builder_end(near);
}

static bool check_unlike_known_names(Store *store, const char *name, GError **error)
{
    g_auto(GStrv) near = suppliers_list_near(store, name, error);
    if (!near)
        return false;
    if (!near[0])
        return true;
    g_autofree char *choices = g_strjoinv("', '", near);
    return input_error(error,
                       _("the supplier '%s' is not on record, but is like '%s'. If it is "
                         "the same, give that name, or have QA run 'oledqc suppliers "
                         "merge'; if it is another company, give --new-supplier"),
                       name, choices);
}

bool suppliers_choose(Store *store, const char *name, bool is_new, char supplier[RECORD_TEXT],
                      GError **error)
{
    if (!record_check_text("supplier", name, RECORD_TEXT, error))
        return false;
    char chosen[RECORD_TEXT];
    if (!suppliers_find(store, name, chosen, error))
        return false;
    if (!*chosen) {
        if (!is_new && !check_unlike_known_names(store, name, error))
            return false;
        g_strlcpy(chosen, name, sizeof chosen);
    }
    g_strlcpy(supplier, chosen, RECORD_TEXT);
    return true;
}

static bool is_recorded(Store *store, const char *name)
{
    return sql_run(store,
                   sql_query(store, "SELECT 1 FROM supplier_names WHERE name = ?", "t", name));
}

void suppliers_add(Store *store, const char *name)
{
    static const char sql[] =
        "INSERT INTO supplier_names (name, key, supplier)"
        " VALUES (?1, ?2,"
        "         coalesce((SELECT supplier FROM supplier_names WHERE key = ?2 LIMIT 1), ?1))"
        " ON CONFLICT DO NOTHING";
    if (!*name || is_recorded(store, name))
        return;
    g_autofree char *key = supplier_key(name);
    sql_run(store, sql_query(store, sql, "tt", name, key));
}

void suppliers_merge(Store *store, const char *from, const char *into)
{
    static const char sql[] = "UPDATE supplier_names SET supplier = ? WHERE supplier = ?";
    suppliers_add(store, into);
    suppliers_add(store, from);
    char old_main_name[RECORD_TEXT], new_main_name[RECORD_TEXT];
    suppliers_find(store, from, old_main_name, NULL);
    suppliers_find(store, into, new_main_name, NULL);
    if (strcmp(old_main_name, new_main_name) != 0)
        sql_run(store, sql_query(store, sql, "tt", new_main_name, old_main_name));
}
