#include "db/plant/postgres.h"

#include "db/sql/sql.h"

#include <libpq-fe.h>
#include <math.h>
#include <string.h>

enum {
    MAX_PARAMETERS = 8,
    /* PostgreSQL's catalogue pg_type gives its types these fixed numbers. */
    INT8_OID = 20,
    TEXT_OID = 25
};

typedef struct {
    Rows rows;
    PGresult *result;
    int row;
    bool streamed; /* The rows come from a cursor, a batch at a time. */
} Query;

static int first_line_length(const char *text)
{
    return (int)strcspn(text, "\n");
}

/* Returns a successful result. After any other, it fails the transaction and returns NULL. */
static PGresult *check_result(Store *store, PGresult *result)
{
    const ExecStatusType status = PQresultStatus(result);
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK)
        return result;
    const char *cause = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    if (!cause)
        cause = PQerrorMessage(store->engine);
    sql_fail(store, STORE_ERROR_IO, "%s failed: %.*s", store->path, first_line_length(cause),
             cause);
    PQclear(result);
    return NULL;
}

static void run_script(Store *store, const char *sql)
{
    PQclear(check_result(store, PQexec(store->engine, sql)));
}

/* Returns the statement with $N in place of each ? and ?N. A text parameter gets the collation "C",
 * so that it compares byte by byte, as it does in SQLite. */
static GString *translate(const char *sql, const SqlValue *arguments)
{
    GString *translated = g_string_new(NULL);
    int highest = 0;
    while (*sql) {
        if (*sql != '?') {
            g_string_append_c(translated, *sql++);
            continue;
        }
        char *rest = (char *)++sql;
        const int number =
            g_ascii_isdigit(*sql) ? (int)g_ascii_strtoll(sql, &rest, 10) : highest + 1;
        if (arguments[number - 1].type == SQL_TEXT)
            g_string_append_printf(translated, "($%d COLLATE \"C\")", number);
        else
            g_string_append_printf(translated, "$%d", number);
        highest = MAX(highest, number);
        sql = rest;
    }
    g_string_replace(translated, " INDEXED BY failed_units", "", 0);
    return translated;
}

static Rows *start_query(Store *store, const char *sql, const SqlValue *arguments, int count)
{
    g_assert(count <= MAX_PARAMETERS);
    const char *values[MAX_PARAMETERS] = {0};
    char digits[MAX_PARAMETERS][sizeof "-9223372036854775808"];
    Oid types[MAX_PARAMETERS] = {0};
    for (int i = 0; i < count; i++) {
        if (arguments[i].type == SQL_TEXT) {
            types[i] = TEXT_OID;
            values[i] = arguments[i].text;
        } else {
            g_assert(arguments[i].type == SQL_INTEGER);
            types[i] = INT8_OID;
            g_snprintf(digits[i], sizeof digits[i], "%" G_GINT64_FORMAT, arguments[i].integer);
            values[i] = arguments[i].is_null ? NULL : digits[i];
        }
    }
    Query query = {.rows.store = store, .row = -1, .streamed = g_str_has_prefix(sql, SQL_STREAMED)};
    g_autoptr(GString) text = translate(sql, arguments);
    if (query.streamed)
        g_string_prepend(text, "DECLARE streamed CURSOR FOR ");
    query.result = check_result(
        store, PQexecParams(store->engine, text->str, count, types, values, NULL, NULL, 0));
    return query.result ? g_memdup2(&query, sizeof query) : NULL;
}

static bool step_query(Rows *rows)
{
    Query *query = (Query *)rows;
    query->row++;
    if (query->streamed && query->row >= PQntuples(query->result)) {
        PQclear(query->result);
        query->result =
            check_result(rows->store, PQexec(rows->store->engine, "FETCH 20000 FROM streamed"));
        query->row = 0;
    }
    return query->row < PQntuples(query->result);
}

static void release_query(Rows *rows)
{
    Query *query = (Query *)rows;
    if (query->streamed)
        sql_script(rows->store, "CLOSE streamed");
    PQclear(query->result);
    g_strfreev(rows->column_names);
    g_free(query);
}

static const char *column_name(Rows *rows, int column)
{
    const Query *query = (Query *)rows;
    return column < PQnfields(query->result) ? PQfname(query->result, column) : NULL;
}

static const char *column_text(Rows *rows, int column)
{
    const Query *query = (Query *)rows;
    if (PQgetisnull(query->result, query->row, column))
        return NULL;
    return PQgetvalue(query->result, query->row, column);
}

static int64_t column_integer(Rows *rows, int column)
{
    const char *text = column_text(rows, column);
    if (!text)
        return 0;
    /* The server writes TRUE as "t". It writes FALSE as "f", which reads as 0 below. */
    if (strcmp(text, "t") == 0)
        return 1;
    return g_ascii_strtoll(text, NULL, 10);
}

static double column_real(Rows *rows, int column)
{
    const char *text = column_text(rows, column);
    return text ? g_ascii_strtod(text, NULL) : NAN;
}

static GBytes *column_bytes(Rows *rows, int column)
{
    const char *escaped = column_text(rows, column);
    if (!escaped)
        return NULL;
    size_t size = 0;
    unsigned char *data = PQunescapeBytea((const unsigned char *)escaped, &size);
    return data ? g_bytes_new_with_free_func(data, size, PQfreemem, data) : NULL;
}

static void disconnect(Store *store)
{
    PQfinish(store->engine);
}

static const Backend postgres_backend = {
    .begin_reading = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
    .begin_writing = "BEGIN",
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

static void ignore_notice(void *unused G_GNUC_UNUSED, const char *message G_GNUC_UNUSED)
{
}

static PGconn *connect_to(const char *url)
{
    /* A later setting overrides an earlier one. So the URL can change the time-outs, but not the
     * encoding. */
    const char *const settings[][2] = {
        {"connect_timeout", "10"},     /* seconds */
        {"tcp_user_timeout", "60000"}, /* milliseconds */
        {"keepalives_idle", "30"},     /* seconds */
        {"dbname", url},
        {"client_encoding", "UTF8"},
        {"fallback_application_name", "oledqc"},
    };
    const char *keys[G_N_ELEMENTS(settings) + 1] = {0};
    const char *values[G_N_ELEMENTS(settings) + 1] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        keys[i] = settings[i][0];
        values[i] = settings[i][1];
    }
    return PQconnectdbParams(keys, values, true);
}

Store *postgres_connect(const char *url, bool read_only)
{
    Store *store = g_new(Store, 1);
    *store = (Store){.backend = &postgres_backend,
                     .path = g_strdup("the plant's database"),
                     .is_plant = true,
                     .read_only = read_only};
    /* The URL is checked first, because libpq's own error would quote it with its password. */
    PQconninfoOption *options = PQconninfoParse(url, NULL);
    if (!options) {
        sql_fail(store, STORE_ERROR_INPUT,
                 "the URL of %s is malformed; write it as postgresql://user@host/name",
                 store->path);
        return store;
    }
    PQconninfoFree(options);
    store->engine = connect_to(url);
    if (PQstatus(store->engine) != CONNECTION_OK) {
        const char *cause = PQerrorMessage(store->engine);
        sql_fail(store, STORE_ERROR_IO, "cannot reach %s: %.*s", store->path,
                 first_line_length(cause), cause);
    }
    PQsetNoticeProcessor(store->engine, ignore_notice, NULL);
    sql_script(store, "SET search_path = oledqc;"
                      "SET extra_float_digits = 3;"
                      "SET jit = off;"
                      "SET idle_in_transaction_session_timeout = '10min'");
    return store;
}
