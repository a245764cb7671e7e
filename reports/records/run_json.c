#include "reports/records/run_json.h"

#include "reports/records/json_values.h"
#include "reports/records/run_sheets.h"

static json_t *take_sheet(Sheet *sheet)
{
    sheet->simulated = -1;
    json_t *rows = sheet_as_json(sheet);
    sheet_free(sheet);
    return rows;
}

json_t *json_of_run(const BurninRun *r)
{
    char start[RECORD_TIME] = "";
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(r->start_s);
    if (r->start_s && time)
        record_time(time, start);
    json_t *object = json_pack(
        "{sI ss ss ss? ss si ss sb ss ss? ss? ss ss sb sb sf sf ss ss? so so}", "run",
        (json_int_t)r->id, "part", r->part, "profile", r->profile, "lot",
        json_null_if_empty(r->lot), "supplier", r->supplier, "pieces", r->pieces, "operator",
        r->operator_name, "simulated", r->simulated, "created", r->created, "start",
        json_null_if_empty(start), "closed", json_null_if_empty(r->closed), "phase",
        phase_names[r->phase], "result", result_names[r->result], "paused", r->paused, "asking",
        r->asking && r->answered != r->prompt, "hours", r->exposure_s / 3600, "hours_left",
        run_hours_left(r), "doing", r->doing, "trouble", json_null_if_empty(r->trouble), "celsius",
        json_of_number(r->celsius), "humidity", json_of_number(r->humidity));
    json_object_set_new(object, "not_checked", json_of_checks(r->not_checked));
    json_object_set_new(object, "delivery", r->delivery ? json_integer(r->delivery) : json_null());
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

json_t *json_of_run_report(const RunReport *r)
{
    json_t *object = json_of_run(&r->run);
    json_object_update_new(
        object, json_pack("{ss ss sb si so so? so so so so}", "title", r->profile.title, "kind",
                          profile_kinds[r->profile.kind], "changed", r->profile.changed, "cycles",
                          r->profile.cycles, "stages", take_sheet(sheet_of_stages(&r->profile)),
                          "life", r->run.life ? json_loads(r->run.life, 0, NULL) : NULL, "units",
                          take_sheet(sheet_of_run_units(r)), "tests", list_tests(r->tests),
                          "curves", take_sheet(sheet_of_run_readings(r->readings)), "events",
                          take_sheet(sheet_of_run_events(r->events, true))));
    return json_with_schema("run", object);
}

json_t *json_of_alarm(const BurninRun *run, const RunEvent *event)
{
    json_t *object = json_pack("{ss ss}", "alarm", event->text, "time", event->time);
    json_object_update_new(object, json_of_run(run));
    return json_with_schema("alarm", object);
}
