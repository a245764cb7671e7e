/* Runs db/'s queries, which keep to the SQL that both engines know, on PostgreSQL. */
#include "db/sql/backend.h"

#include <libpq-fe.h>
#include <math.h>
#include <string.h>

#define FETCH "FETCH 20000 FROM streamed"

typedef struct {
    Rows rows;
    PGresult *result;
    int row;
    bool streamed;
} Query;

static PGresult *checked(Store *store, PGresult *result)
{
    const ExecStatusType status = PQresultStatus(result);
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK)
        return result;
    const char *brief = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY),
               *cause = brief ? brief : PQerrorMessage(store->engine);
    sql_fail(store, STORE_ERROR_IO, "%s failed: %.*s", store->path, (int)strcspn(cause, "\n"),
             cause);
    PQclear(result);
    return NULL;
}

static void script(Store *store, const char *sql)
{
    PQclear(checked(store, PQexec(store->engine, sql)));
}

/* ? and ?N become typed parameters. Text compares as it does in SQLite, byte by byte. */
static GString *translate(const char *sql, const char *types)
{
    GString *out =
        g_string_new(g_str_has_prefix(sql, SQL_STREAMED) ? "DECLARE streamed CURSOR FOR " : "");
    for (guint64 highest = 0; *sql;) {
        if (*sql != '?') {
            g_string_append_c(out, *sql++);
            continue;
        }
        char *rest = (char *)++sql;
        const guint64 place =
            g_ascii_isdigit(*sql) ? g_ascii_strtoull(sql, &rest, 10) : highest + 1;
        g_string_append_printf(out, types[place - 1] == 't' ? "($%d COLLATE \"C\")" : "$%d",
                               (int)place);
        highest = MAX(highest, place);
        sql = rest;
    }
    g_string_replace(out, SQL_FAILED_INDEX, "", 0);
    return out;
}

static Rows *query(Store *store, const char *sql, const char *types, va_list *arguments)
{
    enum {
        TEXT_OID = 25,
        INT8_OID = 20,
        MOST = 8
    };
    const int count = (int)strlen(types);
    const char *values[MOST] = {0};
    char digits[MOST][24];
    Oid oids[MOST];
    g_assert(count <= MOST && strspn(types, "til") == (size_t)count);
    for (int i = 0; i < count; i++) {
        oids[i] = types[i] == 't' ? TEXT_OID : INT8_OID;
        if (types[i] == 't') {
            values[i] = va_arg(*arguments, const char *);
            continue;
        }
        const int64_t number =
            types[i] == 'l' ? va_arg(*arguments, int64_t) : (int64_t)va_arg(*arguments, int);
        g_snprintf(digits[i], sizeof digits[i], "%" G_GINT64_FORMAT, number);
        values[i] = types[i] == 'l' || number >= 0 ? digits[i] : NULL;
    }
    g_autoptr(GString) text = translate(sql, types);
    const Query q = {
        {store->backend},
        checked(store, PQexecParams(store->engine, text->str, count, oids, values, NULL, NULL, 0)),
        -1,
        g_str_has_prefix(sql, SQL_STREAMED)};
    return q.result ? g_memdup2(&q, sizeof q) : NULL;
}

static bool step(Store *store, Rows *rows)
{
    Query *q = (Query *)rows;
    if (++q->row >= PQntuples(q->result) && q->streamed) {
        PQclear(q->result);
        q->result = checked(store, PQexec(store->engine, FETCH));
        q->row = 0;
    }
    return q->row < PQntuples(q->result);
}

static void release(Store *store, Rows *rows)
{
    Query *q = (Query *)rows;
    if (q->streamed)
        sql_script(store, "CLOSE streamed");
    PQclear(q->result);
    g_free(q);
}

static const char *text(Rows *rows, int column)
{
    const Query *q = (Query *)rows;
    return PQgetisnull(q->result, q->row, column) ? NULL : PQgetvalue(q->result, q->row, column);
}

static int64_t whole(Rows *rows, int column)
{
    const char *value = text(rows, column);
    return !value ? 0 : *value == 't' ? 1 : g_ascii_strtoll(value, NULL, 10);
}

static double real(Rows *rows, int column)
{
    return text(rows, column) ? g_ascii_strtod(text(rows, column), NULL) : NAN;
}

static GBytes *bytes(Rows *rows, int column)
{
    size_t size = 0;
    const char *escaped = text(rows, column);
    unsigned char *data = escaped ? PQunescapeBytea((const unsigned char *)escaped, &size) : NULL;
    return data ? g_bytes_new_with_free_func(data, size, PQfreemem, data) : NULL;
}

static void disconnect(Store *store)
{
    PQfinish(store->engine);
}

static void ignore_notice(void *unused G_GNUC_UNUSED, const char *message G_GNUC_UNUSED)
{
}

void postgres_connect(Store *store, const char *url)
{
    static const Backend backend = {"BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
                                    "BEGIN",
                                    script,
                                    query,
                                    step,
                                    release,
                                    text,
                                    whole,
                                    real,
                                    bytes,
                                    disconnect};
    /* The URL comes after the time-outs, so that it can change them. */
    const char *const keys[] = {"connect_timeout",
                                "tcp_user_timeout",
                                "keepalives_idle",
                                "dbname",
                                "client_encoding",
                                "fallback_application_name",
                                NULL};
    const char *const values[] = {"10", "60000", "30", url, "UTF8", "oledqc", NULL};
    PQconninfoOption *options = PQconninfoParse(url, NULL);
    store->backend = &backend;
    /* libpq's own complaint would quote the URL, and a password with it. */
    if (!options) {
        sql_fail(store, STORE_ERROR_INPUT,
                 "the URL of %s is malformed; write it as postgresql://user@host/name",
                 store->path);
        return;
    }
    PQconninfoFree(options);
    store->engine = PQconnectdbParams(keys, values, 1);
    const char *cause = PQerrorMessage(store->engine);
    if (PQstatus(store->engine) != CONNECTION_OK)
        sql_fail(store, STORE_ERROR_IO, "cannot reach %s: %.*s", store->path,
                 (int)strcspn(cause, "\n"), cause);
    PQsetNoticeProcessor(store->engine, ignore_notice, NULL);
    sql_script(store, "SET search_path = oledqc; SET extra_float_digits = 3; SET jit = off; SET "
                      "idle_in_transaction_session_timeout = '10min'");
}
