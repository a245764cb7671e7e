#include "db/sql/sql.h"

#include <math.h>
#include <string.h>

/* A row with more values than this is better written with insert.h, which names them. */
#define MAX_ARGUMENTS 32

void sql_fail(Store *store, StoreError code, const char *format, ...)
{
    if (store->failure)
        return;
    va_list arguments;
    va_start(arguments, format);
    store->failure = g_error_new_valist(STORE_ERROR, code, format, arguments);
    va_end(arguments);
}

static SqlValue next_argument(char type, va_list *arguments)
{
    switch (type) {
    case 't': {
        const char *text = va_arg(*arguments, const char *);
        return (SqlValue){.type = SQL_TEXT, .is_null = text == NULL, .text = text};
    }
    case 'i': {
        const int number = va_arg(*arguments, int);
        return (SqlValue){.type = SQL_INTEGER, .is_null = number < 0, .integer = number};
    }
    case 'l':
        return (SqlValue){.type = SQL_INTEGER, .integer = va_arg(*arguments, int64_t)};
    case 'd': {
        const double number = va_arg(*arguments, double);
        return (SqlValue){.type = SQL_REAL, .is_null = isnan(number), .real = number};
    }
    case 'b':
        return (SqlValue){.type = SQL_BLOB, .blob = va_arg(*arguments, GBytes *)};
    default:
        g_assert_not_reached();
    }
}

Rows *sql_query(Store *store, const char *sql, const char *types, ...)
{
    const int count = (int)strlen(types);
    g_assert(count <= MAX_ARGUMENTS);
    SqlValue values[MAX_ARGUMENTS];
    va_list arguments;
    va_start(arguments, types);
    for (int i = 0; i < count; i++)
        values[i] = next_argument(types[i], &arguments);
    va_end(arguments);
    return sql_query_values(store, sql, count > 0 ? values : NULL, count);
}

Rows *sql_query_values(Store *store, const char *sql, const SqlValue *arguments, int count)
{
    return store->failure ? NULL : store->backend->query(store, sql, arguments, count);
}

bool sql_row(Store *store, Rows *rows)
{
    if (!rows)
        return false;
    if (!store->failure && store->backend->step(rows))
        return true;
    store->backend->release(rows);
    return false;
}

int64_t sql_run(Store *store, Rows *rows)
{
    int64_t value = 0;
    while (sql_row(store, rows))
        value = store->backend->integer(rows, 0);
    return value;
}

char *sql_run_text(Store *store, Rows *rows)
{
    char *text = NULL;
    while (sql_row(store, rows)) {
        g_free(text);
        text = g_strdup(store->backend->text(rows, 0));
    }
    return text;
}

void sql_script(Store *store, const char *sql)
{
    if (!store->failure)
        store->backend->script(store, sql);
}
