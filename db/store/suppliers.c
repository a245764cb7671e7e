#include "db/store/suppliers.h"

#include "config/src/language.h"
#include "db/model/supplier_names.h"
#include "db/sql/sql.h"

#include <string.h>

GArray *suppliers_list(Store *store, GError **error)
{
    GArray *names = g_array_new(FALSE, FALSE, sizeof(SupplierName));
    store_begin(store, false);
    for (Rows *row = sql_query(store,
                               "SELECT name, supplier FROM supplier_names ORDER BY lower(supplier),"
                               " supplier, name <> supplier, name",
                               "");
         sql_row(store, row);) {
        SupplierName entry;
        int at = 0;
        sql_text(row, &at, entry.name, sizeof entry.name);
        sql_text(row, &at, entry.supplier, sizeof entry.supplier);
        g_array_append_val(names, entry);
    }
    return sql_end_list(store, names, error);
}

bool suppliers_find(Store *store, const char *name, char supplier[RECORD_TEXT], GError **error)
{
    g_autofree char *key = supplier_key(name);
    *supplier = '\0';
    store_begin(store, false);
    for (Rows *row = sql_query(store, "SELECT supplier FROM supplier_names WHERE key = ? LIMIT 1",
                               "t", key);
         sql_row(store, row);)
        sql_text(row, &(int){0}, supplier, RECORD_TEXT);
    return sql_end(store, error);
}

GStrv suppliers_near(Store *store, const char *name, GError **error)
{
    g_autoptr(GArray) names = suppliers_list(store, error);
    g_autoptr(GStrvBuilder) near = g_strv_builder_new();
    g_auto(GStrv) words = supplier_words(name);
    const char *last = "";
    for (guint i = 0; names && i < names->len; i++) {
        const SupplierName *known = &g_array_index(names, SupplierName, i);
        g_auto(GStrv) known_words = supplier_words(known->name);
        if (strcmp(known->supplier, last) != 0 && supplier_words_are_near(words, known_words)) {
            last = known->supplier;
            g_strv_builder_add(near, last);
        }
    }
    return names ? g_strv_builder_end(near) : NULL;
}

bool suppliers_choose(Store *store, const char *name, bool is_new, char supplier[RECORD_TEXT],
                      GError **error)
{
    char known[RECORD_TEXT];
    if (!record_check_text("supplier", name, RECORD_TEXT, error) ||
        !suppliers_find(store, name, known, error))
        return false;
    if (!*known && !is_new) {
        g_auto(GStrv) near = suppliers_near(store, name, error);
        if (!near)
            return false;
        g_autofree char *choices = g_strjoinv("', '", near);
        if (*near)
            return input_error(error,
                               _("the supplier '%s' is not on record, but is like '%s'. If it is "
                                 "the same, give that name, or have QA run 'oledqc suppliers "
                                 "merge'; if it is another company, give --new-supplier"),
                               name, choices);
    }
    memmove(supplier, *known ? known : name, strlen(*known ? known : name) + 1);
    return true;
}

void suppliers_add(Store *store, const char *name)
{
    if (!*name ||
        sql_run(store, sql_query(store, "SELECT 1 FROM supplier_names WHERE name = ?", "t", name)))
        return;
    g_autofree char *key = supplier_key(name);
    sql_run(store, sql_query(store,
                             "INSERT INTO supplier_names (name, key, supplier) VALUES (?1, ?2,"
                             " coalesce((SELECT supplier FROM supplier_names WHERE key = ?2 LIMIT"
                             " 1), ?1)) ON CONFLICT DO NOTHING",
                             "tt", name, key));
}

void suppliers_merge(Store *store, const char *from, const char *into)
{
    char lost[RECORD_TEXT], kept[RECORD_TEXT];
    suppliers_add(store, into);
    suppliers_add(store, from);
    if (suppliers_find(store, from, lost, NULL) && suppliers_find(store, into, kept, NULL) &&
        strcmp(lost, kept) != 0)
        sql_run(store, sql_query(store, "UPDATE supplier_names SET supplier = ? WHERE supplier = ?",
                                 "tt", kept, lost));
}

GArray *suppliers_lacking(Store *store, const GArray *names)
{
    GArray *lacking = g_array_new(FALSE, FALSE, sizeof(SupplierName));
    g_autoptr(GArray) own = suppliers_list(store, NULL);
    g_autoptr(GHashTable) suppliers = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; own && i < own->len; i++) {
        SupplierName *known = &g_array_index(own, SupplierName, i);
        g_hash_table_insert(suppliers, known->name, known->supplier);
    }
    for (guint i = 0; names && i < names->len; i++) {
        const SupplierName *other = &g_array_index(names, SupplierName, i);
        const char *supplier = g_hash_table_lookup(suppliers, other->name);
        if (!supplier || g_strcmp0(supplier, g_hash_table_lookup(suppliers, other->supplier)) != 0)
            g_array_append_vals(lacking, other, 1);
    }
    return lacking;
}

void suppliers_merge_all(Store *store, const GArray *names)
{
    for (guint i = 0; i < names->len; i++) {
        const SupplierName *entry = &g_array_index(names, SupplierName, i);
        suppliers_merge(store, entry->name, entry->supplier);
    }
}
