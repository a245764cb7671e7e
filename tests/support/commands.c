#include "tests/support/commands.h"

#include "db/store.h"
#include "db/store/outbox.h"

#include <sqlite3.h>

static const Run *run_line(const char *database, int status, const char *line, bool as_json)
{
    static Run *last;
    g_autofree char *whole =
        g_strdup_printf("%s --db '%s'%s", line, database, as_json ? " --json" : "");
    g_auto(GStrv) words = NULL;
    g_autoptr(GError) error = NULL;
    g_shell_parse_argv(whole, NULL, &words, &error);
    g_assert_no_error(error);
    if (last)
        run_free(last);
    last = run_with_input(NULL, (const char *const *)words);
    if (last->status != status)
        g_error("'%s' exited with %d, not %d: %s%s", line, last->status, status, last->err,
                last->out);
    return last;
}

const Run *command(const char *database, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return run_line(database, status, line, false);
}

const json_t *command_json(const char *database, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const Run *run = run_line(database, status, line, true);
    return run->json ? run->json : json_array_get(run->lines, json_array_size(run->lines) - 1);
}

const char *query_rows(const char *database, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *sql = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GString) rows = g_string_new("");
    sqlite3 *db = NULL;
    sqlite3_stmt *query = NULL;
    sqlite3_open(database, &db);
    sqlite3_prepare_v2(db, sql, -1, &query, NULL);
    int result;
    for (int row = 0; (result = sqlite3_step(query)) == SQLITE_ROW; row++) {
        for (int i = 0; i < sqlite3_column_count(query); i++) {
            const char *text = (const char *)sqlite3_column_text(query, i);
            if (i > 0 || row > 0)
                g_string_append_c(rows, i > 0 ? '|' : ' ');
            g_string_append(rows, text ? text : "");
        }
    }
    if (result != SQLITE_DONE)
        g_error("%s: %s", sql, sqlite3_errmsg(db));
    sqlite3_finalize(query);
    sqlite3_close(db);
    return g_intern_string(rows->str);
}

json_t *posted_report(const char *database, int64_t delivery)
{
    const char *id = query_rows(database,
                                "SELECT max(o.id) FROM outbox o JOIN lots l ON l.id = lot_id WHERE"
                                " delivery = %" G_GINT64_FORMAT,
                                delivery);
    if (!*id)
        return NULL;
    g_autoptr(Store) store = store_open(database, false, NULL);
    g_autoptr(GBytes) json = NULL, pdf = NULL;
    g_autoptr(GError) error = NULL;
    Message message;
    const bool found =
        outbox_read(store, g_ascii_strtoll(id, NULL, 10), &message, &json, &pdf, &error);
    g_assert_no_error(error);
    g_assert_true(found);
    return json_loadb(g_bytes_get_data(json, NULL), g_bytes_get_size(json), 0, NULL);
}

void expect_standing(const char *database, int delivery, const char *standing)
{
    const json_t *shown = command_json(database, 0, "lots show --delivery %d", delivery);
    json_auto_t *posted = posted_report(database, delivery);
    g_assert_cmpstr(text_at(shown, "standing"), ==, standing);
    g_assert_cmpstr(query_rows(database,
                               "SELECT standing FROM lot_results WHERE delivery = %d ORDER BY"
                               " submission DESC LIMIT 1",
                               delivery),
                    ==, standing);
    if (posted)
        g_assert_cmpstr(text_at(posted, "standing"), ==, standing);
}
