#include "db/plant/tables.h"

#include "db/sql/row.h"
#include "db/sql/sql.h"

const SharedTableInfo shared_tables[SHARED_TABLES] = {
    [TABLE_PART_FILES] = {.name = "part_files", .id_columns = {"id"}},
    [TABLE_LOTS] = {.name = "lots",
                    .update_key = "id",
                    .id_columns = {"id", "delivery", "part_file_id"}},
    [TABLE_PLANS] = {.name = "plans", .update_key = "lot_id, class", .id_columns = {"lot_id"}},
    [TABLE_ATTEMPTS] = {.name = "attempts", .id_columns = {"id", "lot_id", "part_file_id"}},
    [TABLE_READINGS] = {.name = "readings", .id_columns = {"attempt_id"}},
    [TABLE_FINDINGS] = {.name = "findings", .id_columns = {"attempt_id"}},
    [TABLE_EVIDENCE] = {.name = "evidence", .id_columns = {"attempt_id"}},
    [TABLE_AUDIT] = {.name = "audit", .id_columns = {"id", "lot_id"}},
    [TABLE_UNITS] = {.name = "units",
                     .update_key = "lot_id, sample",
                     .id_columns = {"lot_id", "slice_id", "attempt_id"}},
    [TABLE_GAUGES] = {.name = "gauges", .id_columns = {"id"}},
    [TABLE_SLICES] = {.name = "slices",
                      .update_key = "id",
                      .id_columns = {"id", "lot_id", "delivery"},
                      .sum_columns = {"tested", "passed_first", "passed_final", "incomplete"}},
    [TABLE_READING_SUMS] = {.name = "reading_sums",
                            .update_key = "slice_id, gauge_id",
                            .id_columns = {"slice_id", "gauge_id"},
                            .sum_columns = {"n", "total", "squares", "outside", "lumped", "groups",
                                            "good_n", "good_total", "good_squares"},
                            .extreme_columns = {"least", "most"}},
    [TABLE_DEFECT_SUMS] = {.name = "defect_sums",
                           .update_key = "slice_id, kind, class, blemish",
                           .id_columns = {"slice_id"},
                           .sum_columns = {"units"}},
    [TABLE_RUNS] = {.name = "runs", .update_key = "id", .id_columns = {"id", "delivery"}},
    [TABLE_RUN_UNITS] = {.name = "run_units",
                         .update_key = "run_id, unit",
                         .id_columns = {"run_id"}},
    [TABLE_RUN_READINGS] = {.name = "run_readings", .id_columns = {"run_id"}},
    [TABLE_RUN_EVENTS] = {.name = "run_events", .id_columns = {"id", "run_id"}},
    [TABLE_RUN_TESTS] = {.name = "run_tests", .id_columns = {"id", "run_id", "part_file_id"}},
};

static SqlType parse_type(const char *declared)
{
    if (g_str_equal(declared, "INTEGER"))
        return SQL_INTEGER;
    if (g_str_equal(declared, "REAL"))
        return SQL_REAL;
    if (g_str_equal(declared, "BLOB"))
        return SQL_BLOB;
    return SQL_TEXT;
}

static ColumnRole role_of(const SharedTableInfo *table, const char *column)
{
    if (g_strv_contains(table->id_columns, column))
        return COLUMN_ID;
    if (g_strv_contains(table->sum_columns, column))
        return COLUMN_SUM;
    if (g_strv_contains(table->extreme_columns, column))
        return COLUMN_EXTREME;
    return COLUMN_PLAIN;
}

GArray *shared_table_columns(Store *local, SharedTable table)
{
    const SharedTableInfo *info = &shared_tables[table];
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(SharedColumn));
    Rows *row = sql_query(local, "SELECT name, type FROM pragma_table_info(?)", "t", info->name);
    while (sql_row(local, row)) {
        SharedColumn column;
        row_text(row, "name", column.name, sizeof column.name);
        g_autofree char *type = row_dup_text(row, "type");
        column.type = parse_type(type);
        column.role = role_of(info, column.name);
        g_array_append_val(columns, column);
    }
    return columns;
}

char *shared_column_list(const GArray *columns)
{
    GString *list = g_string_new("");
    for (guint i = 0; i < columns->len; i++)
        g_string_append_printf(list, "%s\"%s\"", i > 0 ? ", " : "",
                               g_array_index(columns, SharedColumn, i).name);
    return g_string_free(list, FALSE);
}
