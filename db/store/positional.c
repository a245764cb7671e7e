/* Reads columns by position, for the files that do not use row.h yet. */
#include "db/sql/sql.h"
#include "db/store/suppliers.h"

#include <math.h>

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

void sql_text(Rows *row, int *at, char *text, size_t size)
{
    const char *stored = row->store->backend->text(row, (*at)++);
    record_set_text(text, size, stored ? stored : "");
}

char *sql_string(Rows *row, int *at)
{
    return g_strdup(row->store->backend->text(row, (*at)++));
}

int32_t sql_int(Rows *row, int *at)
{
    const double value = sql_real(row, at);
    return isnan(value) ? NOWHERE : (int32_t)value;
}

int64_t sql_long(Rows *row, int *at)
{
    return row->store->backend->integer(row, (*at)++);
}

double sql_real(Rows *row, int *at)
{
    return row->store->backend->real(row, (*at)++);
}

GBytes *sql_bytes(Rows *row, int *at)
{
    return row->store->backend->bytes(row, (*at)++);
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

int64_t lots_kind(Store *store)
{
    return data_source_of(store);
}

void lots_keep_apart(Store *store, bool simulated)
{
    data_source_check(store, simulated);
}

int64_t units_keep_part_file(Store *store, const Part *part, const char *sha256)
{
    return part_files_add(store, part, sha256);
}

Rows *sqlite_query_with(Store *store, const char *sql, const char *types, Rows *arguments)
{
    static _Thread_local GBytes *blob;
    const Backend *from = arguments->store->backend;
    SqlValue values[64];
    int i = 0;
    for (; types[i]; i++) {
        SqlValue *v = &values[i];
        *v = (SqlValue){.type = SQL_TEXT, .text = from->text(arguments, i)};
        v->is_null = !v->text;
        if (v->is_null)
            continue;
        if (types[i] == 'l')
            *v = (SqlValue){.type = SQL_INTEGER, .integer = from->integer(arguments, i)};
        if (types[i] == 'd')
            *v = (SqlValue){.type = SQL_REAL, .real = from->real(arguments, i)};
        if (types[i] == 'b') {
            g_bytes_unref(blob);
            blob = from->bytes(arguments, i);
            *v = (SqlValue){.type = SQL_BLOB, .blob = blob};
        }
    }
    return sql_query_values(store, sql, values, i);
}
