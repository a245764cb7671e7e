#include "db/sql/backend.h"
#include "db/sqlite/guard.h"
#include "db/store/suppliers.h"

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

void sql_script(Store *store, const char *sql)
{
    if (!store->failure)
        store->backend->script(store, sql);
}

void store_begin(Store *store, bool writing)
{
    if (writing && store->read_only)
        sql_fail(store, STORE_ERROR_INPUT,
                 "%s only answers questions; do this at the station that has the lot", store->path);
    if (store->depth == 0) {
        guard_check(store);
        store->writing = false;
        sql_script(store, writing ? store->backend->begin_writing : store->backend->begin_reading);
    }
    store->writing |= writing;
    store->depth++;
}

/* What went into a file that has lost its name does not count as stored. */
static void commit(Store *store)
{
    sql_script(store, "COMMIT");
    if (store->writing)
        guard_check(store);
    if (store->writing && !store->failure)
        guard_checkpoint(store);
}

bool store_end(Store *store, bool sound, GError **error)
{
    const bool outermost = --store->depth == 0;
    if (outermost && sound)
        commit(store);
    if (sound && !store->failure)
        return true;
    if (store->failure && error && !*error)
        *error = g_error_copy(store->failure);
    if (outermost) {
        store->backend->script(store, "ROLLBACK");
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

Rows *sql_query(Store *store, const char *sql, const char *types, ...)
{
    va_list arguments;
    va_start(arguments, types);
    Rows *rows = store->failure ? NULL : store->backend->query(store, sql, types, &arguments);
    va_end(arguments);
    return rows;
}

const char *sql_lot_condition(const Filter *filter)
{
    if (filter->lot)
        return "delivery IN (SELECT delivery FROM lots WHERE lot_key = ?1)";
    return filter->delivery ? "?1 IS NULL AND delivery = ?7" : "?1 IS NULL";
}

Rows *sql_filtered(Store *store, const char *sql, const Filter *f)
{
    char supplier[RECORD_TEXT] = "";
    g_autofree char *key = f->lot ? lot_code_key(f->lot) : NULL;
    if (f->supplier)
        suppliers_find(store, f->supplier, supplier, NULL);
    return sql_query(store, sql, "tttttil", key, f->part, f->supplier ? supplier : NULL, f->since,
                     f->until, f->submission, f->delivery);
}

Rows *sql_of_series(Store *store, const char *sql, const char *part, const char *supplier)
{
    char known[RECORD_TEXT];
    suppliers_find(store, supplier, known, NULL);
    return sql_query(store, sql, "tt", part, known);
}

bool sql_row(Store *store, Rows *rows)
{
    if (rows && !store->failure && store->backend->step(store, rows))
        return true;
    if (rows)
        store->backend->release(store, rows);
    return false;
}

int64_t sql_run(Store *store, Rows *rows)
{
    int64_t value = 0;
    while (sql_row(store, rows))
        value = rows->backend->whole(rows, 0);
    return value;
}

void sql_text(Rows *row, int *at, char *text, size_t size)
{
    const char *stored = row->backend->text(row, (*at)++);
    record_set_text(text, size, stored ? stored : "");
}

char *sql_string(Rows *row, int *at)
{
    return g_strdup(row->backend->text(row, (*at)++));
}

int32_t sql_int(Rows *row, int *at)
{
    const double value = sql_real(row, at);
    return isnan(value) ? NOWHERE : (int32_t)value;
}

int64_t sql_long(Rows *row, int *at)
{
    return row->backend->whole(row, (*at)++);
}

double sql_real(Rows *row, int *at)
{
    return row->backend->real(row, (*at)++);
}

GBytes *sql_bytes(Rows *row, int *at)
{
    return row->backend->bytes(row, (*at)++);
}

int32_t sql_word(Store *store, Rows *row, int *at, const char *const *names)
{
    char word[32];
    sql_text(row, at, word, sizeof word);
    const int index = name_index(names, word);
    if (index < 0)
        sql_fail(store, STORE_ERROR_IO, "the database %s holds the unknown word '%s'", store->path,
                 word);
    return MAX(index, 0);
}
