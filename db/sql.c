#include "db/sql.h"

#include <math.h>

void sql_fail(Store *store, StoreError code, const char *format, ...)
{
    if (store->failure)
        return;
    va_list arguments;
    va_start(arguments, format);
    store->failure = g_error_new_valist(STORE_ERROR, code, format, arguments);
    va_end(arguments);
}

static void check(Store *store, int result)
{
    if (result == SQLITE_NOTADB)
        sql_fail(store, STORE_ERROR_INPUT, "%s is not a database", store->path);
    else if (result != SQLITE_OK)
        sql_fail(store, STORE_ERROR_IO,
                 "the database %s failed: %s; check the disk and the file's permissions",
                 store->path, sqlite3_errmsg(store->db));
}

void sql_script(Store *store, const char *sql)
{
    if (!store->failure)
        check(store, sqlite3_exec(store->db, sql, NULL, NULL, NULL));
}

void sql_begin(Store *store, bool writing)
{
    sql_script(store, writing ? "BEGIN IMMEDIATE" : "BEGIN");
}

bool sql_end(Store *store, GError **error)
{
    sql_script(store, "COMMIT");
    if (!store->failure)
        return true;
    sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
    g_propagate_error(error, store->failure);
    store->failure = NULL;
    return false;
}

static int bind(sqlite3_stmt *statement, int place, char type, va_list *arguments)
{
    if (type == 't')
        return sqlite3_bind_text(statement, place, va_arg(*arguments, const char *), -1,
                                 SQLITE_TRANSIENT);
    if (type == 'd')
        return sqlite3_bind_double(statement, place, va_arg(*arguments, double));
    if (type == 'l')
        return sqlite3_bind_int64(statement, place, va_arg(*arguments, int64_t));
    if (type == 'b') {
        GBytes *bytes = va_arg(*arguments, GBytes *);
        return sqlite3_bind_blob64(statement, place, g_bytes_get_data(bytes, NULL),
                                   g_bytes_get_size(bytes), SQLITE_STATIC);
    }
    const int number = va_arg(*arguments, int);
    return number < 0 ? SQLITE_OK : sqlite3_bind_int(statement, place, number);
}

sqlite3_stmt *sql_query(Store *store, const char *sql, const char *types, ...)
{
    sqlite3_stmt *statement = NULL;
    if (!store->failure)
        check(store, sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL));
    va_list arguments;
    va_start(arguments, types);
    for (int i = 0; types[i] && !store->failure; i++)
        check(store, bind(statement, i + 1, types[i], &arguments));
    va_end(arguments);
    return statement;
}

bool sql_row(Store *store, sqlite3_stmt *statement)
{
    const int result = store->failure ? SQLITE_DONE : sqlite3_step(statement);
    if (result == SQLITE_ROW)
        return true;
    check(store, result == SQLITE_DONE ? SQLITE_OK : result);
    sqlite3_finalize(statement);
    return false;
}

int64_t sql_run(Store *store, sqlite3_stmt *statement)
{
    int64_t value = 0;
    while (sql_row(store, statement))
        value = sqlite3_column_int64(statement, 0);
    return value;
}

void sql_text(sqlite3_stmt *row, int *at, char *text, size_t size)
{
    const char *stored = (const char *)sqlite3_column_text(row, (*at)++);
    record_set_text(text, size, stored ? stored : "");
}

int32_t sql_int(sqlite3_stmt *row, int *at)
{
    const int column = (*at)++;
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NOWHERE
                                                           : sqlite3_column_int(row, column);
}

double sql_real(sqlite3_stmt *row, int *at)
{
    const int column = (*at)++;
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NAN
                                                           : sqlite3_column_double(row, column);
}

int32_t sql_word(Store *store, sqlite3_stmt *row, int *at, const char *const *names)
{
    char word[32];
    sql_text(row, at, word, sizeof word);
    const int index = name_index(names, word);
    if (index < 0)
        sql_fail(store, STORE_ERROR_IO, "the database %s holds the unknown word '%s'", store->path,
                 word);
    return MAX(index, 0);
}
