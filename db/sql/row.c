#include "db/sql/row.h"

#include "db/model/record.h"
#include "db/sql/sql.h"

#include <math.h>
#include <string.h>

static GStrv list_column_names(Rows *row)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    const char *name = NULL;
    for (int i = 0; (name = row->store->backend->column_name(row, i)); i++)
        g_strv_builder_add(builder, name);
    GStrv names = g_strv_builder_end(builder);
    for (int i = 0; names[i]; i++) {
        if (g_strv_contains((const char *const *)&names[i + 1], names[i]))
            g_error("a query has two columns named '%s'", names[i]);
    }
    return names;
}

/* Callers mostly read the columns in order. So the search starts after the column that was read
 * last, and then needs only one comparison. */
static int find_column(Rows *row, const char *name)
{
    if (!row->column_names)
        row->column_names = list_column_names(row);
    int index = row->next_column;
    while (strcmp(row->column_names[index], name) != 0) {
        index = row->column_names[index + 1] ? index + 1 : 0;
        if (index == row->next_column)
            g_error("a query has no column named '%s'", name);
    }
    row->next_column = row->column_names[index + 1] ? index + 1 : 0;
    return index;
}

static const char *borrow_text(Rows *row, const char *column)
{
    return row->store->backend->text(row, find_column(row, column));
}

void row_text(Rows *row, const char *column, char *text, size_t size)
{
    const char *stored = borrow_text(row, column);
    record_set_text(text, size, stored ? stored : "");
}

char *row_dup_text(Rows *row, const char *column)
{
    return g_strdup(borrow_text(row, column));
}

int64_t row_int64(Rows *row, const char *column)
{
    return row->store->backend->integer(row, find_column(row, column));
}

int32_t row_int32(Rows *row, const char *column)
{
    const double value = row_real(row, column);
    return isnan(value) ? NOWHERE : (int32_t)value;
}

bool row_bool(Rows *row, const char *column)
{
    return row_int64(row, column) != 0;
}

double row_real(Rows *row, const char *column)
{
    return row->store->backend->real(row, find_column(row, column));
}

GBytes *row_bytes(Rows *row, const char *column)
{
    return row->store->backend->bytes(row, find_column(row, column));
}

int32_t row_enum(Rows *row, const char *column, const char *const *names)
{
    char word[32];
    row_text(row, column, word, sizeof word);
    const int index = name_index(names, word);
    if (index >= 0)
        return index;
    sql_fail(row->store, STORE_ERROR_IO, "the database %s holds the unknown word '%s'",
             row->store->path, word);
    return 0;
}

int32_t row_optional_enum(Rows *row, const char *column, const char *const *names)
{
    const char *word = borrow_text(row, column);
    return word ? name_index(names, word) : NOWHERE;
}

SqlValue row_value(Rows *row, const char *column, SqlType type)
{
    SqlValue value = {.type = type, .is_null = borrow_text(row, column) == NULL};
    switch (type) {
    case SQL_INTEGER:
        value.integer = row_int64(row, column);
        break;
    case SQL_REAL:
        value.real = row_real(row, column);
        break;
    case SQL_TEXT:
        value.text = borrow_text(row, column);
        break;
    case SQL_BLOB:
        value.blob = row_bytes(row, column);
        break;
    }
    return value;
}
