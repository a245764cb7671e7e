#include "db/plant/open.h"

#include "db/plant/postgres.h"
#include "db/schema/plant_migration.h"

bool plant_is_url(const char *text)
{
    return g_str_has_prefix(text, "postgresql://") || g_str_has_prefix(text, "postgres://");
}

Store *plant_open(const char *url, bool writing, GError **error)
{
    g_autoptr(Store) store = postgres_connect(url, !writing);
    return plant_migrate(store, writing, error) ? g_steal_pointer(&store) : NULL;
}
