#include "db/store/golden.h"

#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/data_source.h"

/* An entry may lie this far in the future, so that a small correction of the clock does not make a
 * check overdue. */
#define CLOCK_SLACK_S 60

const char *const golden_names[] = {
    [GOLDEN_RETIRED] = "retired",
    [GOLDEN_REFERENCE] = "reference",
    [GOLDEN_PASSED] = "pass",
    [GOLDEN_FAILED] = "fail",
    NULL,
};

bool golden_add(Store *store, const GoldenEntry *entry, const char *json, bool simulated,
                GError **error)
{
    const SqlField fields[] = {
        field_text("part", entry->part),
        field_text("outcome", golden_names[entry->outcome]),
        field_text("time", entry->time),
        field_text("operator", entry->operator_name),
        field_text("text", entry->text),
        field_text("json", json),
        {0},
    };
    store_begin(store, true);
    data_source_check(store, simulated);
    sql_insert(store, "golden", fields);
    return sql_end(store, error);
}

static GoldenEntry read_entry(Rows *row)
{
    GoldenEntry entry = {.outcome = row_enum(row, "outcome", golden_names)};
    row_text(row, "part", entry.part, sizeof entry.part);
    row_text(row, "time", entry.time, sizeof entry.time);
    row_text(row, "operator", entry.operator_name, sizeof entry.operator_name);
    row_text(row, "text", entry.text, sizeof entry.text);
    return entry;
}

bool golden_last(Store *store, const char *part, GoldenEntry *entry, GError **error)
{
    static const char sql[] = "SELECT outcome, part, time, operator, text"
                              " FROM golden"
                              " WHERE id = (SELECT max(id) FROM golden WHERE part = ?)";
    *entry = (GoldenEntry){.outcome = GOLDEN_RETIRED};
    store_begin(store, false);
    Rows *row = sql_query(store, sql, "t", part);
    while (sql_row(store, row))
        *entry = read_entry(row);
    return sql_end(store, error);
}

char *golden_reference(Store *store, const char *part, GError **error)
{
    /* The entry that retires a module has no JSON, so it hides the earlier reference. */
    static const char sql[] = "SELECT nullif(json, '')"
                              " FROM golden"
                              " WHERE part = ? AND outcome IN ('reference', 'retired')"
                              " ORDER BY id DESC"
                              " LIMIT 1";
    store_begin(store, false);
    g_autofree char *json = sql_run_text(store, sql_query(store, sql, "t", part));
    if (!json)
        sql_fail(store, STORE_ERROR_INPUT, "%s has no golden module; 'oledqc golden set' makes one",
                 part);
    return sql_end(store, error) ? g_steal_pointer(&json) : NULL;
}

GArray *golden_list(Store *store, int32_t max_count, GError **error)
{
    static const char sql[] = "SELECT outcome, part, time, operator, text"
                              " FROM golden"
                              " ORDER BY id DESC"
                              " LIMIT ?";
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(GoldenEntry));
    store_begin(store, false);
    Rows *row = sql_query(store, sql, "i", max_count);
    while (sql_row(store, row)) {
        const GoldenEntry entry = read_entry(row);
        g_array_append_val(entries, entry);
    }
    return sql_end_list(store, entries, error);
}

bool golden_is_overdue(const GoldenEntry *last, double shift_s)
{
    if (last->outcome == GOLDEN_RETIRED)
        return false;
    g_autoptr(GDateTime) then = g_date_time_new_from_iso8601(last->time, NULL);
    if (!then)
        return true;
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    const double age_s = (double)g_date_time_difference(now, then) / G_TIME_SPAN_SECOND;
    return age_s > shift_s || age_s < -CLOCK_SLACK_S;
}
