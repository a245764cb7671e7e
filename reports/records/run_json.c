#include "reports/records/run_json.h"

#include "reports/records/json_values.h"
#include "reports/records/run_sheets.h"

/* Returns the rows of a sheet as JSON, and frees the sheet. */
static json_t *json_of_new_sheet(Sheet *sheet)
{
    sheet->simulated = SHEET_UNMARKED;
    json_t *rows = sheet_as_json(sheet);
    sheet_free(sheet);
    return rows;
}

json_t *json_of_run(const BurninRun *run)
{
    char start[RECORD_TIME] = "";
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(run->start_s);
    if (run->start_s && time)
        record_time(time, start);
    json_t *object = json_pack(
        "{sI ss ss ss? ss si ss sb ss ss? ss? ss ss sb sb sf sf ss ss? so so}", "run",
        (json_int_t)run->id, "part", run->part, "profile", run->profile, "lot",
        json_null_if_empty(run->lot), "supplier", run->supplier, "pieces", run->pieces, "operator",
        run->operator_name, "simulated", run->simulated, "created", run->created, "start",
        json_null_if_empty(start), "closed", json_null_if_empty(run->closed), "phase",
        phase_names[run->phase], "result", result_names[run->result], "paused", run->paused,
        "asking", run->asking && run->answered != run->prompt, "hours", run->exposure_s / 3600,
        "hours_left", run_hours_left(run), "doing", run->doing, "trouble",
        json_null_if_empty(run->trouble), "celsius", json_of_number(run->celsius), "humidity",
        json_of_number(run->humidity));
    json_object_set_new(object, "not_checked", json_of_checks(run->not_checked));
    json_object_set_new(object, "delivery",
                        run->delivery ? json_integer(run->delivery) : json_null());
    return object;
}

static json_t *list_tests(const GArray *tests)
{
    json_t *list = json_array();
    for (guint i = 0; tests && i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        json_t *item =
            json_pack("{si ss}", "unit", test->unit, "moment", moment_names[test->moment]);
        json_object_update_new(item, json_loads(test->json, 0, NULL));
        json_array_append_new(list, item);
    }
    return list;
}

json_t *json_of_run_report(const RunReport *report)
{
    json_t *object = json_of_run(&report->run);
    json_object_update_new(
        object,
        json_pack("{ss ss sb si so so? so so so so}", "title", report->profile.title, "kind",
                  profile_kind_names[report->profile.kind], "changed", report->profile.changed,
                  "cycles", report->profile.cycles, "stages",
                  json_of_new_sheet(sheet_of_stages(&report->profile)), "life",
                  report->run.life ? json_loads(report->run.life, 0, NULL) : NULL, "units",
                  json_of_new_sheet(sheet_of_run_units(report)), "tests", list_tests(report->tests),
                  "curves", json_of_new_sheet(sheet_of_run_readings(report->readings)), "events",
                  json_of_new_sheet(sheet_of_run_events(report->events, true))));
    return json_with_schema("run", object);
}

json_t *json_of_alarm(const BurninRun *run, const RunEvent *event)
{
    json_t *object = json_pack("{ss ss}", "alarm", event->text, "time", event->time);
    json_object_update_new(object, json_of_run(run));
    return json_with_schema("alarm", object);
}
