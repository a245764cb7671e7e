#include "db/store/golden.h"

#include "db/sql/sql.h"

#define ENTRIES "SELECT outcome, part, time, operator, text FROM golden"
#define CLOCK_SLACK_S 60

const char *const golden_names[] = {"retired", "reference", "pass", "fail", NULL};

bool golden_add(Store *store, const Golden *e, const char *json, bool simulated, GError **error)
{
    store_begin(store, true);
    lots_keep_apart(store, simulated);
    sql_run(store,
            sql_query(store, "INSERT INTO golden VALUES (NULL, ?, ?, ?, ?, ?, ?)", "tttttt",
                      e->part, golden_names[e->outcome], e->time, e->operator_name, e->text, json));
    return sql_end(store, error);
}

static Golden read_entry(Store *store, Rows *row)
{
    int at = 0;
    Golden e = {.outcome = sql_word(store, row, &at, golden_names)};
    sql_text(row, &at, e.part, sizeof e.part);
    sql_text(row, &at, e.time, sizeof e.time);
    sql_text(row, &at, e.operator_name, sizeof e.operator_name);
    sql_text(row, &at, e.text, sizeof e.text);
    return e;
}

bool golden_last(Store *store, const char *part, Golden *entry, GError **error)
{
    *entry = (Golden){.outcome = GOLDEN_RETIRED};
    store_begin(store, false);
    for (Rows *row = sql_query(
             store, ENTRIES " WHERE id = (SELECT max(id) FROM golden WHERE part = ?)", "t", part);
         sql_row(store, row);)
        *entry = read_entry(store, row);
    return sql_end(store, error);
}

char *golden_reference(Store *store, const char *part, GError **error)
{
    g_autofree char *json = NULL;
    store_begin(store, false);
    for (Rows *row = sql_query(store,
                               "SELECT nullif(json, '') FROM golden WHERE part = ? AND outcome IN "
                               "('reference', 'retired') ORDER BY id DESC LIMIT 1",
                               "t", part);
         sql_row(store, row);)
        json = sql_string(row, &(int){0});
    if (!json)
        sql_fail(store, STORE_ERROR_INPUT, "%s has no golden module; 'oledqc golden set' makes one",
                 part);
    return sql_end(store, error) ? g_steal_pointer(&json) : NULL;
}

GArray *golden_list(Store *store, int32_t most, GError **error)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(Golden));
    store_begin(store, false);
    for (Rows *row = sql_query(store, ENTRIES " ORDER BY id DESC LIMIT ?", "i", most);
         sql_row(store, row);) {
        const Golden entry = read_entry(store, row);
        g_array_append_val(entries, entry);
    }
    return sql_end_list(store, entries, error);
}

bool golden_is_overdue(const Golden *last, double shift_s)
{
    if (last->outcome == GOLDEN_RETIRED)
        return false;
    g_autoptr(GDateTime) then = g_date_time_new_from_iso8601(last->time, NULL),
                         now = g_date_time_new_now_utc();
    const double age_s =
        then ? (double)g_date_time_difference(now, then) / G_TIME_SPAN_SECOND : G_MAXDOUBLE;
    return age_s > shift_s || age_s < -CLOCK_SLACK_S;
}
