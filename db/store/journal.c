/* What a run adds as it goes: readings, events and full tests. */
#include "config/src/language.h"
#include "db/sql/sql.h"
#include "db/store/runs.h"

const char *const moment_names[] = {"before", "stress", "after", NULL};
const char *const event_names[] = {N_("phase"), N_("order"),     N_("chamber"),     N_("tolerance"),
                                   N_("gap"),   N_("cut-off"),   N_("damage"),      N_("alarm"),
                                   N_("note"),  N_("part-file"), N_("not-checked"), N_("waiver"),
                                   NULL};

void run_add_reading(Store *store, int64_t id, const RunReading *r)
{
    sql_run(store,
            sql_query(store, "INSERT INTO run_readings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                      "liittddddddd", id, r->round, r->unit, moment_names[r->moment], r->time,
                      r->hours, r->celsius, r->humidity, r->idd, r->icc, r->light, r->luminance));
}

static void append_round(Store *store, int64_t id, int32_t round, GArray *readings)
{
    for (Rows *row = sql_query(
             store, "SELECT * FROM run_readings WHERE run_id = ? AND round = ? ORDER BY unit", "li",
             id, round);
         sql_row(store, row);) {
        int at = 2;
        RunReading r = {.round = round, .unit = sql_long(row, &at)};
        r.moment = sql_word(store, row, &at, moment_names);
        sql_text(row, &at, r.time, sizeof r.time);
        double *const numbers[] = {&r.hours, &r.celsius, &r.humidity, &r.idd,
                                   &r.icc,   &r.light,   &r.luminance};
        for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
            *numbers[i] = sql_real(row, &at);
        g_array_append_val(readings, r);
    }
}

static int by_unit(const void *a, const void *b)
{
    return (int)((const RunReading *)a)->unit - (int)((const RunReading *)b)->unit;
}

/* Round 1 is taken in the room, so the stress's first is 2, and its last may be the last but one.
 */
GArray *run_list_readings(Store *store, const BurninRun *run, int32_t most_rounds, GError **error)
{
    GArray *readings = g_array_new(FALSE, FALSE, sizeof(RunReading));
    const int32_t stride = most_rounds ? 1 + run->rounds / most_rounds : 1;
    store_begin(store, false);
    for (int32_t round = 1; round <= run->rounds; round++) {
        if (round == 1 || (round - 2) % stride == 0 || round >= run->rounds - 1)
            append_round(store, run->id, round, readings);
    }
    g_array_sort(readings, by_unit); /* which is stable */
    return sql_end_list(store, readings, error);
}

GArray *run_list_round(Store *store, int64_t id, int32_t round, GError **error)
{
    GArray *readings = g_array_new(FALSE, FALSE, sizeof(RunReading));
    store_begin(store, false);
    append_round(store, id, round, readings);
    return sql_end_list(store, readings, error);
}

RunEvent run_event(const BurninRun *run, EventKind kind, const char *format, ...)
{
    RunEvent event = {.kind = kind, .hours = run->exposure_s / 3600};
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    record_set_text(event.text, sizeof event.text, text);
    record_now(event.time);
    return event;
}

void run_add_event(Store *store, int64_t id, const RunEvent *e)
{
    sql_run(store,
            sql_query(store, "INSERT INTO run_events VALUES (NULL, ?, ?, ?, ?, ?, ?, nullif(?, 0))",
                      "lttttdi", id, event_names[e->kind], e->time, e->name, e->text, e->hours,
                      e->unit));
}

GArray *run_list_events(Store *store, int64_t id, int32_t most, GError **error)
{
    GArray *events = g_array_new(FALSE, FALSE, sizeof(RunEvent));
    store_begin(store, false);
    for (Rows *row = sql_query(store,
                               "SELECT * FROM (SELECT * FROM run_events WHERE run_id = ? ORDER BY "
                               "id DESC LIMIT ?) e ORDER BY id",
                               "li", id, most);
         sql_row(store, row);) {
        int at = 2;
        RunEvent e = {.kind = sql_word(store, row, &at, event_names)};
        sql_text(row, &at, e.time, sizeof e.time);
        sql_text(row, &at, e.name, sizeof e.name);
        sql_text(row, &at, e.text, sizeof e.text);
        e.hours = sql_real(row, &at);
        e.unit = sql_long(row, &at);
        g_array_append_val(events, e);
    }
    return sql_end_list(store, events, error);
}

void run_add_test(Store *store, int64_t id, const Part *part, Moment moment, const Unit *unit,
                  const char *json)
{
    g_autoptr(GBytes) none = g_bytes_new(NULL, 0);
    GBytes *picture = unit->evidence[EVIDENCE_PICTURE];
    sql_run(store, sql_query(store, "INSERT INTO run_tests VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                             "litttbl", id, unit->sample, moment_names[moment],
                             verdict_names[unit->verdict], json, picture ? picture : none,
                             units_keep_part_file(store, part, unit->part_sha256)));
}

static void clear_test(void *test)
{
    g_free(((RunTest *)test)->json);
    g_bytes_unref(((RunTest *)test)->picture);
}

GArray *run_list_tests(Store *store, int64_t id, GError **error)
{
    GArray *tests = g_array_new(FALSE, FALSE, sizeof(RunTest));
    g_array_set_clear_func(tests, clear_test);
    store_begin(store, false);
    for (Rows *row =
             sql_query(store, "SELECT * FROM run_tests WHERE run_id = ? ORDER BY id", "l", id);
         sql_row(store, row);) {
        int at = 2;
        RunTest test = {.unit = sql_long(row, &at)};
        test.moment = sql_word(store, row, &at, moment_names);
        test.verdict = sql_word(store, row, &at, verdict_names);
        test.json = sql_string(row, &at);
        test.picture = sql_bytes(row, &at);
        g_array_append_val(tests, test);
    }
    return sql_end_list(store, tests, error);
}

void run_keep_part(Store *store, const BurninRun *run, const Part *part)
{
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, part->text, -1);
    const RunEvent event = run_event(run, EVENT_PART_FILE, "%s", sha256);
    units_keep_part_file(store, part, sha256);
    run_add_event(store, run->id, &event);
}

char *run_part_text(Store *store, int64_t id)
{
    static const char *const queries[] = {
        "SELECT p.text FROM run_events e JOIN part_files p ON p.sha256 = e.text WHERE run_id = ? "
        "AND kind = 'part-file' LIMIT 1",
        "SELECT text FROM run_tests t JOIN part_files p ON p.id = part_file_id WHERE run_id = ? "
        "ORDER BY t.id LIMIT 1"};
    char *text = NULL;
    store_begin(store, false);
    for (size_t i = 0; !text && i < G_N_ELEMENTS(queries); i++) {
        for (Rows *row = sql_query(store, queries[i], "l", id); sql_row(store, row);)
            text = sql_string(row, &(int){0});
    }
    sql_end(store, NULL);
    return text;
}

uint32_t run_next_untested(Store *store, int64_t id, Moment moment)
{
    return sql_run(store,
                   sql_query(store,
                             "SELECT min(unit) FROM run_units u WHERE run_id = ?1 AND result = "
                             "'open' AND NOT EXISTS (SELECT 1 FROM run_tests t WHERE t.run_id = ?1 "
                             "AND t.unit = u.unit AND moment = ?2 AND verdict <> 'retest')",
                             "lt", id, moment_names[moment]));
}
