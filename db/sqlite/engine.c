#include "db/sqlite/engine.h"

#include "db/sql/sql.h"
#include "db/sqlite/locks.h"

#include <jansson.h>
#include <math.h>
#include <sqlite3.h>
#include <sys/stat.h>

/* A writer waits this long for another. It lets a unit's result outlast the largest import. */
#define BUSY_TIMEOUT_MS 120000

typedef struct {
    sqlite3 *db;
    GHashTable *idle_queries; /* It maps the text of each prepared statement to an unused Query. */
    int log_pages;
} Engine;

typedef struct {
    Rows rows;
    sqlite3_stmt *statement;
} Query;

static sqlite3 *handle_of(const Store *store)
{
    return ((const Engine *)store->engine)->db;
}

static sqlite3_stmt *statement_of(Rows *rows)
{
    return ((Query *)rows)->statement;
}

static void check_result(Store *store, int result)
{
    switch (result) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
        break;
    case SQLITE_NOTADB:
        sql_fail(store, STORE_ERROR_INPUT, "%s is not a database", store->path);
        break;
    case SQLITE_CORRUPT:
        store->damaged = true;
        sql_fail(store, STORE_ERROR_IO, "the database %s is damaged: %s", store->path,
                 sqlite3_errmsg(handle_of(store)));
        break;
    default:
        sql_fail(store, STORE_ERROR_IO,
                 "the database %s failed: %s; check the disk and the file's permissions",
                 store->path, sqlite3_errmsg(handle_of(store)));
    }
}

static void run_script(Store *store, const char *sql)
{
    check_result(store, sqlite3_exec(handle_of(store), sql, NULL, NULL, NULL));
}

static int bind_value(sqlite3_stmt *statement, int number, const SqlValue *value)
{
    if (value->is_null)
        return sqlite3_bind_null(statement, number);
    switch (value->type) {
    case SQL_INTEGER:
        return sqlite3_bind_int64(statement, number, value->integer);
    case SQL_REAL:
        return sqlite3_bind_double(statement, number, value->real);
    case SQL_TEXT:
        return sqlite3_bind_text(statement, number, value->text, -1, SQLITE_TRANSIENT);
    case SQL_BLOB:
        return sqlite3_bind_blob64(statement, number, g_bytes_get_data(value->blob, NULL),
                                   g_bytes_get_size(value->blob), SQLITE_STATIC);
    }
    g_assert_not_reached();
}

/* Returns an idle statement with that text, or else a new one. Returns NULL on failure. */
static Query *prepare_query(Store *store, const char *sql)
{
    Engine *engine = store->engine;
    void *idle = NULL;
    if (g_hash_table_steal_extended(engine->idle_queries, sql, NULL, &idle))
        return idle;
    Query query = {.rows.store = store};
    check_result(store, sqlite3_prepare_v2(engine->db, sql, -1, &query.statement, NULL));
    return query.statement ? g_memdup2(&query, sizeof query) : NULL;
}

static Rows *start_query(Store *store, const char *sql, const SqlValue *arguments, int count)
{
    Query *query = prepare_query(store, sql);
    if (!query)
        return NULL;
    for (int i = 0; i < count; i++)
        check_result(store, bind_value(query->statement, i + 1, &arguments[i]));
    return &query->rows;
}

static bool step_query(Rows *rows)
{
    const int result = sqlite3_step(statement_of(rows));
    check_result(rows->store, result);
    return result == SQLITE_ROW;
}

static void release_query(Rows *rows)
{
    Engine *engine = rows->store->engine;
    sqlite3_stmt *statement = statement_of(rows);
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    g_hash_table_replace(engine->idle_queries, (char *)sqlite3_sql(statement), rows);
}

static void free_query(void *data)
{
    Query *query = data;
    sqlite3_finalize(query->statement);
    g_strfreev(query->rows.column_names);
    g_free(query);
}

static const char *column_name(Rows *rows, int column)
{
    return sqlite3_column_name(statement_of(rows), column);
}

static const char *column_text(Rows *rows, int column)
{
    return (const char *)sqlite3_column_text(statement_of(rows), column);
}

static int64_t column_integer(Rows *rows, int column)
{
    return sqlite3_column_int64(statement_of(rows), column);
}

static double column_real(Rows *rows, int column)
{
    if (sqlite3_column_type(statement_of(rows), column) == SQLITE_NULL)
        return NAN;
    return sqlite3_column_double(statement_of(rows), column);
}

static GBytes *column_bytes(Rows *rows, int column)
{
    const void *data = sqlite3_column_blob(statement_of(rows), column);
    return data ? g_bytes_new(data, sqlite3_column_bytes(statement_of(rows), column)) : NULL;
}

static void disconnect(Store *store)
{
    Engine *engine = store->engine;
    g_hash_table_unref(engine->idle_queries);
    sqlite3_close(engine->db);
    g_free(engine);
}

static const Backend sqlite_backend = {
    .begin_reading = "BEGIN",
    .begin_writing = "BEGIN IMMEDIATE",
    .script = run_script,
    .query = start_query,
    .step = step_query,
    .release = release_query,
    .column_name = column_name,
    .text = column_text,
    .integer = column_integer,
    .real = column_real,
    .bytes = column_bytes,
    .close = disconnect,
};

static int on_commit(void *engine, sqlite3 *db G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
                     int log_pages)
{
    ((Engine *)engine)->log_pages = log_pages;
    return SQLITE_OK;
}

Store *store_connect(const char *file, const char *name)
{
    Engine *engine = g_new0(Engine, 1);
    engine->idle_queries = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_query);
    Store *store = g_new(Store, 1);
    *store = (Store){.backend = &sqlite_backend, .engine = engine, .path = g_strdup(name)};
    locks_install();
    const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(file, &engine->db, flags, NULL) != SQLITE_OK)
        sql_fail(store, STORE_ERROR_IO, "cannot open the database %s: %s", store->path,
                 g_strerror(sqlite3_system_errno(engine->db)));
    sqlite3_busy_timeout(engine->db, BUSY_TIMEOUT_MS);
    /* The hook also turns off SQLite's own checkpoints. guard.c makes safer ones. */
    sqlite3_wal_hook(engine->db, on_commit, engine);
    return store;
}

const char *sqlite_log_path(Store *store)
{
    /* SQLite opens the log when it first reads the database. */
    sql_run(store, sql_query(store, "PRAGMA user_version", ""));
    g_autofree char *mode = sql_run_text(store, sql_query(store, "PRAGMA journal_mode", ""));
    if (g_strcmp0(mode, "wal") != 0)
        return NULL;
    return sqlite3_filename_wal(sqlite3_db_filename(handle_of(store), "main"));
}

int sqlite_log_pages(const Store *store)
{
    return ((const Engine *)store->engine)->log_pages;
}

bool sqlite_checkpoint(Store *store)
{
    Engine *engine = store->engine;
    engine->log_pages = 0;
    int pages = 0, copied = 0;
    const int result =
        sqlite3_wal_checkpoint_v2(engine->db, "main", SQLITE_CHECKPOINT_PASSIVE, &pages, &copied);
    return result == SQLITE_OK && copied == pages;
}

void sqlite_close_untouched(Store *store)
{
    sqlite3_db_config(handle_of(store), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
}

void sqlite_leave_log(Store *store)
{
    const char *file = sqlite3_db_filename(handle_of(store), "main");
    if (!file || !*file)
        return;
    struct stat log;
    if (stat(sqlite3_filename_wal(file), &log) == 0 && log.st_size > 0)
        sqlite_close_untouched(store);
}

void sqlite_copy(Store *from, Store *to)
{
    if (to->failure)
        return;
    sqlite3_backup *copy = sqlite3_backup_init(handle_of(to), "main", handle_of(from), "main");
    /* It takes one step, because a write between two steps would start the copy again. */
    const int result = copy ? sqlite3_backup_step(copy, -1) : sqlite3_errcode(handle_of(to));
    sqlite3_backup_finish(copy);
    if (result != SQLITE_DONE)
        sql_fail(to, STORE_ERROR_IO, "cannot copy %s to %s: %s", from->path, to->path,
                 sqlite3_errstr(result));
}

/* Returns the blob in the hex form of PostgreSQL's bytea. */
static json_t *blob_to_json(sqlite3_stmt *statement, int column)
{
    static const char digits[] = "0123456789abcdef";
    const uint8_t *data = sqlite3_column_blob(statement, column);
    const int size = sqlite3_column_bytes(statement, column);
    g_autoptr(GString) hex = g_string_new("\\x");
    for (int i = 0; i < size; i++) {
        g_string_append_c(hex, digits[data[i] >> 4]);
        g_string_append_c(hex, digits[data[i] & 0x0F]);
    }
    return json_string(hex->str);
}

/* Returns a new value, or a null pointer for SQL's NULL. */
static json_t *column_to_json(Rows *row, int column)
{
    switch (sqlite3_column_type(statement_of(row), column)) {
    case SQLITE_INTEGER:
        return json_integer(column_integer(row, column));
    case SQLITE_FLOAT:
        return json_real(column_real(row, column));
    case SQLITE_TEXT:
        return json_string(column_text(row, column));
    case SQLITE_BLOB:
        return blob_to_json(statement_of(row), column);
    default:
        return NULL;
    }
}

static int append_piece(const char *piece, size_t size, void *json)
{
    g_string_append_len(json, piece, (gssize)size);
    return 0;
}

void sqlite_append_json(Rows *row, GString *json)
{
    json_auto_t *object = json_object();
    for (int i = 0; i < sqlite3_column_count(statement_of(row)); i++) {
        json_t *value = column_to_json(row, i);
        if (value)
            json_object_set_new(object, column_name(row, i), value);
    }
    json_dump_callback(object, append_piece, json, JSON_COMPACT);
}
