#include "db/plant/copy.h"

#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/sqlite/engine.h"

/* Rows go to the plant as JSON arrays of about this size, which bounds the memory of a sync. */
#define MAX_JSON_BYTES (4 << 20)

static const SharedColumn *column_at(const GArray *columns, guint index)
{
    return &g_array_index(columns, SharedColumn, index);
}

/* Returns the query for the station's rows. It adds ?3 to each id, except to 0, which means "none".
 * Every shared table has an id column, so the query always has three parameters. */
static char *build_station_select(const char *table, const GArray *columns, const char *where)
{
    GString *sql = g_string_new("SELECT");
    for (guint i = 0; i < columns->len; i++) {
        const char *name = column_at(columns, i)->name;
        g_string_append(sql, i > 0 ? ", " : " ");
        if (column_at(columns, i)->role == COLUMN_ID)
            g_string_append_printf(sql, "CASE \"%s\" WHEN 0 THEN 0 ELSE \"%s\" + ?3 END AS ", name,
                                   name);
        g_string_append_printf(sql, "\"%s\"", name);
    }
    g_string_append_printf(sql, " FROM %s WHERE %s", table, where);
    return g_string_free(sql, FALSE);
}

/* Returns the plant's statement that inserts the rows of a JSON array. */
static char *build_plant_insert(const SharedTableInfo *table, const GArray *columns)
{
    g_autofree char *names = shared_column_list(columns);
    GString *sql = g_string_new(NULL);
    g_string_printf(sql,
                    "INSERT INTO %s (%s)"
                    " SELECT %s FROM json_populate_recordset(NULL::%s, CAST(? AS json))",
                    table->name, names, names, table->name);
    if (!table->update_key)
        return g_string_free(g_string_append(sql, " ON CONFLICT DO NOTHING"), FALSE);
    g_string_append_printf(sql, " ON CONFLICT (%s) DO UPDATE SET", table->update_key);
    for (guint i = 0; i < columns->len; i++) {
        const char *name = column_at(columns, i)->name;
        g_string_append_printf(sql, "%s \"%s\" = excluded.\"%s\"", i > 0 ? "," : "", name, name);
    }
    return g_string_free(sql, FALSE);
}

/* Closes the JSON array, sends it, and empties it. */
static void flush_rows(Store *plant, const char *insert, GString *json)
{
    if (json->len == 0)
        return;
    g_string_append_c(json, ']');
    sql_run(plant, sql_query(plant, insert, "t", json->str));
    g_string_truncate(json, 0);
}

int64_t copy_to_plant(const Sync *sync, SharedTable table, const char *where, int64_t first,
                      int64_t second)
{
    const SharedTableInfo *info = &shared_tables[table];
    g_autoptr(GArray) columns = shared_table_columns(sync->local, table);
    g_autofree char *select = build_station_select(info->name, columns, where);
    g_autofree char *insert = build_plant_insert(info, columns);
    g_autoptr(GString) json = g_string_new("");
    int64_t count = 0;
    Rows *row = sql_query(sync->local, select, "lll", first, second, sync->id_base);
    while (sql_row(sync->local, row)) {
        g_string_append_c(json, json->len == 0 ? '[' : ',');
        sqlite_append_json(row, json);
        if (json->len > MAX_JSON_BYTES)
            flush_rows(sync->plant, insert, json);
        count++;
    }
    flush_rows(sync->plant, insert, json);
    return count;
}

static char *build_station_insert(const char *table, const GArray *columns, CopyMode mode)
{
    g_autofree char *names = shared_column_list(columns);
    GString *sql = g_string_new(NULL);
    g_string_printf(sql, "INSERT OR %s INTO %s (%s) VALUES (",
                    mode == COPY_REPLACE_EXISTING ? "REPLACE" : "IGNORE", table, names);
    for (guint i = 0; i < columns->len; i++)
        g_string_append(sql, i > 0 ? ", ?" : "?");
    return g_string_free(g_string_append(sql, ") RETURNING 1"), FALSE);
}

/* Returns a column of the plant's row as the station stores it. */
static SqlValue station_value(Rows *row, const SharedColumn *column)
{
    if (column->role == COLUMN_SUM)
        return (SqlValue){.type = SQL_INTEGER, .integer = 0};
    SqlValue value = row_value(row, column->name, column->type);
    if (column->role == COLUMN_ID)
        value.integer %= PLANT_SPAN;
    return value;
}

static void clear_value(void *data)
{
    const SqlValue *value = data;
    if (value->type == SQL_BLOB)
        g_bytes_unref(value->blob);
}

/* Returns a new array with an SqlValue for each column. It is valid until the row's next step. */
static GArray *read_station_values(Rows *row, const GArray *columns)
{
    GArray *values = g_array_sized_new(FALSE, FALSE, sizeof(SqlValue), columns->len);
    g_array_set_clear_func(values, clear_value);
    for (guint i = 0; i < columns->len; i++) {
        const SqlValue value = station_value(row, column_at(columns, i));
        g_array_append_val(values, value);
    }
    return values;
}

static int64_t run_with_values(Store *store, const char *sql, const GArray *values)
{
    const SqlValue *first = &g_array_index(values, SqlValue, 0);
    return sql_run(store, sql_query_values(store, sql, first, (int)values->len));
}

static bool has_equal_row(Store *local, const char *table, const GArray *columns,
                          const GArray *values)
{
    g_autoptr(GString) sql = g_string_new(NULL);
    g_string_printf(sql, "SELECT 1 FROM %s WHERE TRUE", table);
    g_autoptr(GArray) compared = g_array_new(FALSE, FALSE, sizeof(SqlValue));
    for (guint i = 0; i < columns->len; i++) {
        const SharedColumn *column = column_at(columns, i);
        if (column->role == COLUMN_SUM || column->role == COLUMN_EXTREME)
            continue;
        g_string_append_printf(sql, " AND \"%s\" IS ?", column->name);
        g_array_append_val(compared, g_array_index(values, SqlValue, i));
    }
    return run_with_values(local, sql->str, compared);
}

CopyResult copy_from_plant(const Sync *sync, SharedTable table, CopyMode mode, const char *where,
                           int64_t argument)
{
    CopyResult result = {0};
    g_autoptr(GArray) columns = shared_table_columns(sync->local, table);
    if (sync->local->failure)
        return result;
    const char *name = shared_tables[table].name;
    g_autofree char *names = shared_column_list(columns);
    g_autofree char *select = g_strdup_printf("SELECT %s FROM %s WHERE %s", names, name, where);
    g_autofree char *insert = build_station_insert(name, columns, mode);
    Rows *row = sql_query(sync->plant, select, "l", argument);
    while (sql_row(sync->plant, row)) {
        g_autoptr(GArray) values = read_station_values(row, columns);
        if (run_with_values(sync->local, insert, values))
            result.stored++;
        else if (!has_equal_row(sync->local, name, columns, values))
            result.found_clash = true;
    }
    return result;
}
