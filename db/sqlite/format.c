#include "db/sqlite/format.h"

#include "db/sql/sql.h"

#define APPLICATION_ID 0x4F4C5143 /* "OLQC" */

static int64_t query_number(Store *store, const char *sql)
{
    return sql_run(store, sql_query(store, sql, ""));
}

bool format_is_foreign(Store *store)
{
    const int64_t application = query_number(store, "PRAGMA application_id");
    const int64_t format = query_number(store, "PRAGMA user_version");
    const int64_t tables = query_number(store, "SELECT count(*) FROM sqlite_schema");
    if (store->failure)
        return false;
    if (application == APPLICATION_ID)
        return format < 1;
    const bool is_empty = application == 0 && format == 0 && tables == 0;
    return !is_empty;
}

int64_t format_read(Store *store)
{
    const int64_t format = query_number(store, "PRAGMA user_version");
    if (format_is_foreign(store))
        sql_fail(store, STORE_ERROR_INPUT, "%s is another program's database", store->path);
    else if (format > STATION_FORMAT)
        sql_fail(store, STORE_ERROR_INPUT, "%s was written by a newer oledqc; update this one",
                 store->path);
    return store->failure ? STATION_FORMAT : format;
}

void format_write(Store *store)
{
    g_autofree char *sql = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                           APPLICATION_ID, STATION_FORMAT);
    sql_script(store, sql);
}
