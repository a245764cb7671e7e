#include "db/plant/supplier_exchange.h"

#include "db/store/suppliers.h"

GArray *suppliers_pick_new(Store *store, const GArray *names)
{
    GArray *picked = g_array_new(FALSE, FALSE, sizeof(SupplierName));
    g_autoptr(GArray) own = suppliers_list(store, NULL);
    if (!own || !names)
        return picked;
    g_autoptr(GHashTable) main_names = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < own->len; i++) {
        SupplierName *known = &g_array_index(own, SupplierName, i);
        g_hash_table_insert(main_names, known->name, known->supplier);
    }
    /* The two databases may differ in which name is the main one. That does not matter, as long as
     * both names lead to one supplier here. */
    for (guint i = 0; i < names->len; i++) {
        const SupplierName *other = &g_array_index(names, SupplierName, i);
        const char *of_name = g_hash_table_lookup(main_names, other->name);
        const char *of_supplier = g_hash_table_lookup(main_names, other->supplier);
        if (!of_name || g_strcmp0(of_name, of_supplier) != 0)
            g_array_append_vals(picked, other, 1);
    }
    return picked;
}

void suppliers_merge_all(Store *store, const GArray *names)
{
    for (guint i = 0; i < names->len; i++) {
        const SupplierName *name = &g_array_index(names, SupplierName, i);
        suppliers_merge(store, name->name, name->supplier);
    }
}
