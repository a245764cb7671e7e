#include "db/store/data_source.h"

#include "db/sql/row.h"
#include "db/sql/sql.h"

DataSource data_source_of(Store *store)
{
    static const char sql[] =
        "SELECT simulated FROM lots WHERE status <> 'pending' AND origin <> 'past'"
        " UNION ALL"
        " SELECT simulated FROM runs"
        " LIMIT 1";
    DataSource source = DATA_SOURCE_NONE;
    Rows *row = sql_query(store, sql, "");
    while (sql_row(store, row))
        source = row_bool(row, "simulated") ? DATA_SOURCE_SIMULATED : DATA_SOURCE_REAL;
    return source;
}

void data_source_check(Store *store, bool simulated)
{
    const DataSource opposite = simulated ? DATA_SOURCE_REAL : DATA_SOURCE_SIMULATED;
    if (data_source_of(store) == opposite)
        sql_fail(
            store, STORE_ERROR_INPUT,
            "%s holds %s inspections, which are never mixed with %s ones; choose another database",
            store->path, simulated ? "real" : "simulated", simulated ? "simulated" : "real");
}

bool store_is_simulated(Store *store)
{
    store_begin(store, false);
    const DataSource source = data_source_of(store);
    return sql_end(store, NULL) && source == DATA_SOURCE_SIMULATED;
}
