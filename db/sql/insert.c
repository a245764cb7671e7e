#include "db/sql/insert.h"

#include "db/sql/sql.h"

#include <math.h>

SqlField field_int(const char *column, int64_t number)
{
    return field_int_if(column, true, number);
}

SqlField field_int_or_null(const char *column, int64_t number)
{
    return field_int_if(column, number != 0, number);
}

SqlField field_int_if(const char *column, bool present, int64_t number)
{
    return (SqlField){column, {.type = SQL_INTEGER, .is_null = !present, .integer = number}};
}

SqlField field_real(const char *column, double number)
{
    return (SqlField){column, {.type = SQL_REAL, .is_null = isnan(number), .real = number}};
}

SqlField field_text(const char *column, const char *text)
{
    return (SqlField){column, {.type = SQL_TEXT, .is_null = text == NULL, .text = text}};
}

SqlField field_text_or_null(const char *column, const char *text)
{
    return field_text(column, *text ? text : NULL);
}

SqlField field_bytes(const char *column, GBytes *bytes)
{
    return (SqlField){column, {.type = SQL_BLOB, .is_null = bytes == NULL, .blob = bytes}};
}

/* Returns "VERB INTO table (a, b) VALUES (?, ?)" as a new string. */
static GString *build_insert(const char *verb, const char *table, const SqlField *fields)
{
    GString *sql = g_string_new(NULL);
    g_string_printf(sql, "%s INTO %s (%s", verb, table, fields[0].column);
    for (const SqlField *field = fields + 1; field->column; field++)
        g_string_append(g_string_append(sql, ", "), field->column);
    g_string_append(sql, ") VALUES (?");
    for (const SqlField *field = fields + 1; field->column; field++)
        g_string_append(sql, ", ?");
    return g_string_append(sql, ")");
}

static void run_with_fields(Store *store, const char *sql, const SqlField *fields)
{
    int count = 0;
    while (fields[count].column)
        count++;
    SqlValue *values = g_new(SqlValue, count);
    for (int i = 0; i < count; i++)
        values[i] = fields[i].value;
    sql_run(store, sql_query_values(store, sql, values, count));
    g_free(values);
}

void sql_insert(Store *store, const char *table, const SqlField *fields)
{
    g_autoptr(GString) sql = build_insert("INSERT", table, fields);
    run_with_fields(store, sql->str, fields);
}

void sql_replace(Store *store, const char *table, const SqlField *fields)
{
    g_autoptr(GString) sql = build_insert("INSERT OR REPLACE", table, fields);
    run_with_fields(store, sql->str, fields);
}

void sql_upsert(Store *store, const char *table, const SqlField *fields)
{
    g_autoptr(GString) sql = build_insert("INSERT", table, fields);
    g_string_append(sql, " ON CONFLICT DO UPDATE SET");
    for (const SqlField *field = fields; field->column; field++)
        g_string_append_printf(sql, "%s %s = excluded.%s", field == fields ? "" : ",",
                               field->column, field->column);
    run_with_fields(store, sql->str, fields);
}

int64_t sql_last_id(Store *store)
{
    return sql_run(store, sql_query(store, "SELECT last_insert_rowid()", ""));
}
