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

void store_begin(Store *store, bool writing)
{
    if (store->depth++ == 0)
        sql_script(store, writing ? "BEGIN IMMEDIATE" : "BEGIN");
}

bool store_end(Store *store, bool sound, GError **error)
{
    const bool outermost = --store->depth == 0;
    if (outermost && sound)
        sql_script(store, "COMMIT");
    if (sound && !store->failure)
        return true;
    if (store->failure && error && !*error)
        *error = g_error_copy(store->failure);
    if (outermost) {
        sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
        g_clear_error(&store->failure);
    }
    return false;
}

GArray *sql_end_list(Store *store, GArray *list, GError **error)
{
    if (sql_end(store, error))
        return list;
    g_array_unref(list);
    return NULL;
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
    sqlite3_stmt *statement = g_hash_table_lookup(store->idle, sql);
    if (statement)
        g_hash_table_steal(store->idle, sql);
    else if (!store->failure)
        check(store, sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL));
    va_list arguments;
    va_start(arguments, types);
    for (int i = 0; types[i] && !store->failure; i++)
        check(store, bind(statement, i + 1, types[i], &arguments));
    va_end(arguments);
    return statement;
}

sqlite3_stmt *sql_filtered(Store *store, const char *sql, const Filter *f)
{
    return sql_query(store, sql, "ttttti", f->lot, f->part, f->supplier, f->since, f->until,
                     f->submission);
}

bool sql_row(Store *store, sqlite3_stmt *statement)
{
    const int result = store->failure ? SQLITE_DONE : sqlite3_step(statement);
    if (result == SQLITE_ROW)
        return true;
    check(store, result == SQLITE_DONE ? SQLITE_OK : result);
    if (statement) {
        sqlite3_reset(statement);
        sqlite3_clear_bindings(statement);
        g_hash_table_replace(store->idle, (char *)sqlite3_sql(statement), statement);
    }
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

int64_t sql_long(sqlite3_stmt *row, int *at)
{
    return sqlite3_column_int64(row, (*at)++);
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
