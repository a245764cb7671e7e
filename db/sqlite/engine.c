#include "db/sql/backend.h"
#include "db/sqlite/locks.h"

#include <jansson.h>
#include <math.h>
#include <sqlite3.h>
#include <sys/stat.h>

/* Long enough for a unit to wait out the largest import. */
#define BUSY_MS 120000

typedef struct {
    sqlite3 *db;
    GHashTable *idle; /* prepared statements that are not running, by their text */
    int log_pages;
} Engine;

typedef struct {
    Rows rows;
    sqlite3_stmt *statement;
} Query;

static sqlite3_stmt *statement_of(Rows *rows)
{
    return ((Query *)rows)->statement;
}

static void check(Store *store, int result)
{
    const Engine *engine = store->engine;
    store->damaged |= result == SQLITE_CORRUPT;
    if (result == SQLITE_NOTADB)
        sql_fail(store, STORE_ERROR_INPUT, "%s is not a database", store->path);
    else if (result == SQLITE_CORRUPT)
        sql_fail(store, STORE_ERROR_IO, "the database %s is damaged: %s", store->path,
                 sqlite3_errmsg(engine->db));
    else if (result != SQLITE_OK)
        sql_fail(store, STORE_ERROR_IO,
                 "the database %s failed: %s; check the disk and the file's permissions",
                 store->path, sqlite3_errmsg(engine->db));
}

static void script(Store *store, const char *sql)
{
    check(store, sqlite3_exec(((Engine *)store->engine)->db, sql, NULL, NULL, NULL));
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

static Rows *query(Store *store, const char *sql, const char *types, va_list *arguments)
{
    Engine *engine = store->engine;
    Query *q = g_hash_table_lookup(engine->idle, sql);
    sqlite3_stmt *statement = NULL;
    if (q) {
        g_hash_table_steal(engine->idle, sql);
    } else {
        check(store, sqlite3_prepare_v2(engine->db, sql, -1, &statement, NULL));
        q = statement ? g_memdup2(&(Query){{store->backend}, statement}, sizeof(Query)) : NULL;
    }
    for (int i = 0; q && types[i]; i++)
        check(store, bind(q->statement, i + 1, types[i], arguments));
    return (Rows *)q;
}

Rows *sqlite_query_with(Store *store, const char *sql, const char *types, Rows *arguments)
{
    Rows *rows = sql_query(store, sql, "");
    const Backend *from = arguments->backend;
    for (int i = 0; rows && types[i]; i++) {
        sqlite3_stmt *statement = statement_of(rows);
        const char *value = from->text(arguments, i);
        if (!value)
            continue;
        g_autoptr(GBytes) blob = types[i] == 'b' ? from->bytes(arguments, i) : NULL;
        check(store,
              blob ? sqlite3_bind_blob64(statement, i + 1, g_bytes_get_data(blob, NULL),
                                         g_bytes_get_size(blob), SQLITE_TRANSIENT)
              : types[i] == 'd' ? sqlite3_bind_double(statement, i + 1, from->real(arguments, i))
              : types[i] == 'l' ? sqlite3_bind_int64(statement, i + 1, from->whole(arguments, i))
                                : sqlite3_bind_text(statement, i + 1, value, -1, SQLITE_TRANSIENT));
    }
    return rows;
}

static bool step(Store *store, Rows *rows)
{
    const int result = sqlite3_step(statement_of(rows));
    check(store, result == SQLITE_ROW || result == SQLITE_DONE ? SQLITE_OK : result);
    return result == SQLITE_ROW;
}

static void release(Store *store, Rows *rows)
{
    sqlite3_reset(statement_of(rows));
    sqlite3_clear_bindings(statement_of(rows));
    g_hash_table_replace(((Engine *)store->engine)->idle, (char *)sqlite3_sql(statement_of(rows)),
                         rows);
}

static const char *text(Rows *rows, int column)
{
    return (const char *)sqlite3_column_text(statement_of(rows), column);
}

static int64_t whole(Rows *rows, int column)
{
    return sqlite3_column_int64(statement_of(rows), column);
}

static double real(Rows *rows, int column)
{
    return sqlite3_column_type(statement_of(rows), column) == SQLITE_NULL
               ? NAN
               : sqlite3_column_double(statement_of(rows), column);
}

static GBytes *bytes(Rows *rows, int column)
{
    const void *data = sqlite3_column_blob(statement_of(rows), column);
    return data ? g_bytes_new(data, sqlite3_column_bytes(statement_of(rows), column)) : NULL;
}

static void disconnect(Store *store)
{
    Engine *engine = store->engine;
    g_hash_table_unref(engine->idle);
    sqlite3_close(engine->db);
    g_free(engine);
}

static void finalize(void *rows)
{
    sqlite3_finalize(statement_of(rows));
    g_free(rows);
}

static int note_commit(void *engine, sqlite3 *db G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
                       int log_pages)
{
    ((Engine *)engine)->log_pages = log_pages;
    return SQLITE_OK;
}

void sqlite_connect(Store *store, const char *file)
{
    static const Backend backend = {
        "BEGIN", "BEGIN IMMEDIATE", script, query, step, release, text, whole, real,
        bytes,   disconnect};
    Engine *engine = store->engine = g_new0(Engine, 1);
    store->backend = &backend;
    engine->idle = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, finalize);
    locks_install();
    if (sqlite3_open_v2(file, &engine->db,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                        NULL) != SQLITE_OK)
        sql_fail(store, STORE_ERROR_IO, "cannot open the database %s: %s", store->path,
                 g_strerror(sqlite3_system_errno(engine->db)));
    sqlite3_busy_timeout(engine->db, BUSY_MS);
    /* This also turns off SQLite's own checkpoints, for which guard_checkpoint() stands in. */
    sqlite3_wal_hook(engine->db, note_commit, engine);
}

const char *sqlite_log_path(Store *store)
{
    char mode[16] = "";
    sql_run(store, sql_query(store, "PRAGMA user_version", ""));
    for (Rows *row = sql_query(store, "PRAGMA journal_mode", ""); sql_row(store, row);)
        sql_text(row, &(int){0}, mode, sizeof mode);
    return g_str_equal(mode, "wal")
               ? sqlite3_filename_wal(sqlite3_db_filename(((Engine *)store->engine)->db, "main"))
               : NULL;
}

int sqlite_log_pages(const Store *store)
{
    return ((const Engine *)store->engine)->log_pages;
}

bool sqlite_checkpoint(Store *store)
{
    Engine *engine = store->engine;
    int pages = 0, copied = 0;
    engine->log_pages = 0;
    return sqlite3_wal_checkpoint_v2(engine->db, "main", SQLITE_CHECKPOINT_PASSIVE, &pages,
                                     &copied) == SQLITE_OK &&
           copied == pages;
}

void sqlite_close_untouched(Store *store)
{
    sqlite3_db_config(((Engine *)store->engine)->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
}

void sqlite_leave_log(Store *store)
{
    sqlite3 *db = ((Engine *)store->engine)->db;
    const char *file = sqlite3_db_filename(db, "main");
    struct stat log;
    if (file && *file && stat(sqlite3_filename_wal(file), &log) == 0 && log.st_size > 0)
        sqlite_close_untouched(store);
}

/* In one step, since a write between two would start it again. */
void sqlite_copy(Store *from, Store *to)
{
    if (to->failure)
        return;
    sqlite3 *db = ((Engine *)to->engine)->db;
    sqlite3_backup *copy = sqlite3_backup_init(db, "main", ((Engine *)from->engine)->db, "main");
    const int result = copy ? sqlite3_backup_step(copy, -1) : sqlite3_errcode(db);
    sqlite3_backup_finish(copy);
    if (result != SQLITE_DONE)
        sql_fail(to, STORE_ERROR_IO, "cannot copy %s to %s: %s", from->path, to->path,
                 sqlite3_errstr(result));
}

static json_t *json_of_column(Rows *rows, int column)
{
    const int type = sqlite3_column_type(statement_of(rows), column);
    if (type != SQLITE_BLOB)
        return type == SQLITE_INTEGER ? json_integer(whole(rows, column))
               : type == SQLITE_FLOAT ? json_real(real(rows, column))
                                      : json_string(text(rows, column));
    const uint8_t *data = sqlite3_column_blob(statement_of(rows), column);
    g_autoptr(GString) hex = g_string_new("\\x");
    for (int i = 0; i < 2 * sqlite3_column_bytes(statement_of(rows), column); i++)
        g_string_append_c(hex, "0123456789abcdef"[data[i / 2] >> (i % 2 ? 0 : 4) & 15]);
    return json_string(hex->str);
}

static int append(const char *piece, size_t size, void *json)
{
    g_string_append_len(json, piece, (gssize)size);
    return 0;
}

/* A NULL is left out, which PostgreSQL reads as NULL. */
void sqlite_append_json(Rows *rows, GString *json)
{
    json_auto_t *object = json_object();
    for (int i = 0; i < sqlite3_column_count(statement_of(rows)); i++)
        json_object_set_new(object, sqlite3_column_name(statement_of(rows), i),
                            json_of_column(rows, i));
    json_dump_callback(object, append, json, JSON_COMPACT);
}
