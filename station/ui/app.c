#include "station/ui/app.h"

#include "db/store/suppliers.h"

App app;

bool app_is_signed_in(void)
{
    return *app.operator_name != '\0';
}

const Part *app_find_part(const char *name)
{
    for (guint i = 0; i < app.parts->len; i++) {
        const Part *part = &g_array_index(app.parts, Part, i);
        if (g_ascii_strcasecmp(part->name, name) == 0)
            return part;
    }
    return NULL;
}

GStrv app_list_suppliers(void)
{
    g_autoptr(GArray) names = suppliers_list(app.main_store, NULL);
    g_autoptr(GStrvBuilder) suppliers = g_strv_builder_new();
    for (guint i = 0; names && i < names->len; i++) {
        const SupplierName *entry = &g_array_index(names, SupplierName, i);
        if (g_str_equal(entry->name, entry->supplier))
            g_strv_builder_add(suppliers, entry->name);
    }
    return g_strv_builder_end(suppliers);
}
