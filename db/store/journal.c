#include "db/store/journal.h"

#include "db/model/unit_json.h"
#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/part_files.h"

void run_add_reading(Store *store, int64_t id, const RunReading *reading)
{
    const SqlField fields[] = {
        field_int("run_id", id),
        field_int("round", reading->round),
        field_int("unit", reading->unit),
        field_text("moment", moment_names[reading->moment]),
        field_text("time", reading->time),
        field_real("hours", reading->hours),
        field_real("celsius", reading->celsius),
        field_real("humidity", reading->humidity),
        field_real("idd", reading->idd),
        field_real("icc", reading->icc),
        field_real("light", reading->light),
        field_real("luminance", reading->luminance),
        {0},
    };
    sql_insert(store, "run_readings", fields);
}

static void append_round(Store *store, int64_t id, int32_t round, GArray *readings)
{
    Rows *row =
        sql_query(store,
                  "SELECT unit, moment, time, hours, celsius, humidity, idd, icc, light, "
                  "luminance FROM run_readings WHERE run_id = ? AND round = ? ORDER BY unit",
                  "li", id, round);
    while (sql_row(store, row)) {
        RunReading reading = {.round = round, .unit = row_int64(row, "unit")};
        reading.moment = row_enum(row, "moment", moment_names);
        row_text(row, "time", reading.time, sizeof reading.time);
        reading.hours = row_real(row, "hours");
        reading.celsius = row_real(row, "celsius");
        reading.humidity = row_real(row, "humidity");
        reading.idd = row_real(row, "idd");
        reading.icc = row_real(row, "icc");
        reading.light = row_real(row, "light");
        reading.luminance = row_real(row, "luminance");
        g_array_append_val(readings, reading);
    }
}

static int by_unit(const void *a, const void *b)
{
    return (int)((const RunReading *)a)->unit - (int)((const RunReading *)b)->unit;
}

/* The first round is taken in the room, and the last may be too. The second round and the last but
 * one are kept with them, because they are the start and the end of the stress. */
GArray *run_list_readings(Store *store, const BurninRun *run, int32_t max_rounds, GError **error)
{
    GArray *readings = g_array_new(FALSE, FALSE, sizeof(RunReading));
    const int32_t stride = max_rounds ? 1 + run->rounds / max_rounds : 1;
    store_begin(store, false);
    for (int32_t round = 1; round <= run->rounds; round++) {
        if (round == 1 || (round - 2) % stride == 0 || round >= run->rounds - 1)
            append_round(store, run->id, round, readings);
    }
    g_array_sort(readings, by_unit); /* The sort is stable, so the rounds stay in order. */
    return sql_end_list(store, readings, error);
}

GArray *run_list_round(Store *store, int64_t id, int32_t round, GError **error)
{
    GArray *readings = g_array_new(FALSE, FALSE, sizeof(RunReading));
    store_begin(store, false);
    append_round(store, id, round, readings);
    return sql_end_list(store, readings, error);
}

void run_add_event(Store *store, int64_t id, const RunEvent *event)
{
    const SqlField fields[] = {
        field_int("run_id", id),
        field_text("kind", event_names[event->kind]),
        field_text("time", event->time),
        field_text("name", event->name),
        field_text("text", event->text),
        field_real("hours", event->hours),
        field_int_or_null("unit", event->unit),
        {0},
    };
    sql_insert(store, "run_events", fields);
}

GArray *run_list_events(Store *store, int64_t id, int32_t max_events, GError **error)
{
    GArray *events = g_array_new(FALSE, FALSE, sizeof(RunEvent));
    store_begin(store, false);
    Rows *row = sql_query(store,
                          "SELECT kind, time, name, text, hours, unit FROM "
                          "(SELECT id, kind, time, name, text, hours, unit FROM run_events "
                          "WHERE run_id = ? ORDER BY id DESC LIMIT ?) latest ORDER BY id",
                          "li", id, max_events);
    while (sql_row(store, row)) {
        RunEvent event = {.kind = row_enum(row, "kind", event_names)};
        row_text(row, "time", event.time, sizeof event.time);
        row_text(row, "name", event.name, sizeof event.name);
        row_text(row, "text", event.text, sizeof event.text);
        event.hours = row_real(row, "hours");
        event.unit = row_int64(row, "unit");
        run_decode_event(&event);
        g_array_append_val(events, event);
    }
    return sql_end_list(store, events, error);
}

void run_add_test(Store *store, int64_t id, const Part *part, Moment moment, const Unit *unit,
                  const char *json)
{
    g_autoptr(GBytes) none = g_bytes_new(NULL, 0);
    GBytes *of_defect = unit_defect_picture(unit);
    GBytes *picture = of_defect ? of_defect : unit->evidence[EVIDENCE_PICTURE];
    const int64_t part_file_id = part_files_add(store, part, unit->part_sha256);
    const SqlField fields[] = {
        field_int("run_id", id),
        field_int("unit", unit->sample),
        field_text("moment", moment_names[moment]),
        field_text("verdict", verdict_names[unit->verdict]),
        field_text("json", json),
        field_bytes("picture", picture ? picture : none),
        field_int("part_file_id", part_file_id),
        {0},
    };
    sql_insert(store, "run_tests", fields);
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
    for (Rows *row = sql_query(store,
                               "SELECT unit, moment, verdict, json, picture FROM run_tests "
                               "WHERE run_id = ? ORDER BY id",
                               "l", id);
         sql_row(store, row);) {
        RunTest test = {.unit = row_int64(row, "unit")};
        test.moment = row_enum(row, "moment", moment_names);
        test.verdict = row_enum(row, "verdict", verdict_names);
        test.json = row_dup_text(row, "json");
        test.picture = row_bytes(row, "picture");
        if (!unit_from_json(test.json, &test.attempt))
            sql_fail(store, STORE_ERROR_INPUT,
                     "a stored test of unit %u in run %" G_GINT64_FORMAT " cannot be read",
                     test.unit, id);
        test.attempt.sample = test.unit;
        g_array_append_val(tests, test);
    }
    return sql_end_list(store, tests, error);
}

void run_add_part_file(Store *store, const BurninRun *run, const Part *part)
{
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, part->text, -1);
    const RunEvent event = run_event(run, EVENT_PART_FILE, "%s", sha256);
    part_files_add(store, part, sha256);
    run_add_event(store, run->id, &event);
}

char *run_part_text(Store *store, int64_t id)
{
    static const char *const queries[] = {
        "SELECT p.text AS text FROM run_events e JOIN part_files p ON p.sha256 = e.text "
        "WHERE run_id = ? AND kind = 'part-file' LIMIT 1",
        "SELECT text FROM run_tests t JOIN part_files p ON p.id = part_file_id "
        "WHERE run_id = ? ORDER BY t.id LIMIT 1"};
    char *text = NULL;
    store_begin(store, false);
    for (size_t i = 0; !text && i < G_N_ELEMENTS(queries); i++) {
        for (Rows *row = sql_query(store, queries[i], "l", id); sql_row(store, row);)
            text = row_dup_text(row, "text");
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
