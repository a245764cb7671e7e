#include "db/schema/plant_migration.h"

#include "db/schema/keys.h"
#include "db/schema/plant_steps.h"
#include "db/schema/views.h"
#include "db/sql/sql.h"

#define FIRST_FORMAT_WITH_KEYS 2

/* Returns 0 for a database that has no tables yet. */
static int64_t read_format(Store *store)
{
    static const char has_tables[] = "SELECT count(*)"
                                     " FROM pg_tables"
                                     " WHERE schemaname = 'oledqc' AND tablename = 'format'";
    if (!sql_run(store, sql_query(store, has_tables, "")))
        return 0;
    return sql_run(store, sql_query(store, "SELECT version FROM oledqc.format", ""));
}

static bool is_owner(Store *store)
{
    static const char sql[] = "SELECT pg_has_role(tableowner, 'USAGE')"
                              " FROM pg_tables"
                              " WHERE schemaname = 'oledqc' AND tablename = 'format'";
    return sql_run(store, sql_query(store, sql, ""));
}

static void refuse_old_format(Store *store)
{
    sql_fail(store, STORE_ERROR_INPUT,
             "%s has the format of an earlier release; its owner upgrades it with 'oledqc sync "
             "--init', after which every station needs this release",
             store->path);
}

/* With the collation "C", text compares and sorts byte by byte, as it does in SQLite. */
static void run_step(Store *store, const char *step)
{
    g_autoptr(GString) sql = g_string_new(step);
    g_string_replace(sql, " TEXT", " TEXT COLLATE \"C\"", 0);
    sql_script(store, sql->str);
}

/* A plant may have run an earlier config/system/plant-roles.sql. This grants what that file has
 * gained since. */
static void update_grants(Store *store)
{
    static const char sql[] =
        "DO $$ BEGIN"
        "   IF EXISTS (SELECT 1 FROM pg_roles WHERE rolname = 'oledqc_station')"
        "     AND has_table_privilege('oledqc_station', 'oledqc.lots', 'INSERT')"
        "   THEN"
        "     GRANT SELECT ON ALL TABLES IN SCHEMA oledqc TO oledqc_reader;"
        "     GRANT INSERT, UPDATE ON supplier_names, plans TO oledqc_station;"
        "   END IF;"
        " END $$";
    sql_script(store, sql);
}

static void run_steps(Store *store)
{
    /* Stations that connect at the same time wait here for the first. The number is "OLQC". */
    sql_script(store, "SELECT pg_advisory_xact_lock(1330401603)");
    const int64_t start = read_format(store);
    if (start < 0 || start >= PLANT_FORMAT)
        return;
    if (start == 0)
        sql_script(store, "CREATE SCHEMA IF NOT EXISTS oledqc");
    else if (!is_owner(store))
        refuse_old_format(store);
    for (int64_t format = start; format < PLANT_FORMAT; format++)
        run_step(store, plant_steps[format]);
    if (start < FIRST_FORMAT_WITH_KEYS)
        keys_fill(store, "lots");
    views_renew(store);
    update_grants(store);
    sql_run(store, sql_query(store, "UPDATE format SET version = ?", "i", PLANT_FORMAT));
}

bool plant_migrate(Store *store, bool writing, GError **error)
{
    store_begin(store, writing);
    if (writing && read_format(store) < PLANT_FORMAT)
        run_steps(store);
    const int64_t format = read_format(store);
    if (format == 0)
        sql_fail(store, STORE_ERROR_INPUT, "%s is empty; 'oledqc sync' fills it", store->path);
    else if (format < PLANT_FORMAT)
        refuse_old_format(store);
    else if (format > PLANT_FORMAT)
        sql_fail(store, STORE_ERROR_INPUT, "%s was made by a newer oledqc; update this one",
                 store->path);
    return sql_end(store, error);
}
