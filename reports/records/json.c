#include "reports/records/json.h"

#include "reports/records/run_json.h"
#include "reports/text/format.h"

#include <math.h>

static json_t *describe_mark(const Finding *mark)
{
    return json_pack("{ss so so ss}", "rule", mark->rule, "length_mm",
                     json_of_number(mark->length_mm), "width_mm", json_of_number(mark->width_mm),
                     "state", proposal_names[mark->proposal]);
}

void json_add_findings(json_t *object, const Findings *findings)
{
    json_t *defects = json_array(), *observations = json_array();
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *finding = &findings->at[i];
        json_t *item =
            json_pack("{ss ss so* so* ss* so*}", "kind", defect_table[finding->kind].name, "class",
                      class_names[finding->severity], "row",
                      finding->row == NOWHERE ? NULL : json_integer(finding->row), "col",
                      finding->col == NOWHERE ? NULL : json_integer(finding->col), "note",
                      json_null_if_empty(finding->note), "attempt",
                      finding->attempt ? json_integer(finding->attempt) : NULL);
        if (finding_is_suspect(finding))
            json_object_set_new(item, "suspected", json_string(doubt_names[finding->doubt]));
        if (finding->proposal != PROPOSAL_NONE)
            json_object_set_new(item, "mark", describe_mark(finding));
        json_array_append_new(finding->severity == CLASS_ACCEPTABLE ? observations : defects, item);
    }
    json_object_set_new(object, "defects", defects);
    json_object_set_new(object, "observations", observations);
}

static json_t *describe_reading(const Reading *reading)
{
    return json_pack("{ss ss ss so so}", "name", measure_table[reading->measure].name, "mode",
                     mode_names[reading->mode], "unit", measure_table[reading->measure].unit, "min",
                     json_of_number(reading->min), "max", json_of_number(reading->max));
}

static json_t *list_readings(const Unit *unit)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        const Reading *reading = &unit->readings[i];
        json_t *item = describe_reading(reading);
        json_object_update_new(
            item, json_pack("{so ss}", "value", json_of_number(reading->value), "verdict",
                            verdict_names[reading->failed ? VERDICT_FAIL : VERDICT_PASS]));
        if (measure_table[reading->measure].is_lower_bound)
            json_object_set_new(item, "lower_bound", json_boolean(reading_is_bound(reading)));
        json_array_append_new(list, item);
    }
    return list;
}

json_t *json_of_unit(const Unit *unit)
{
    json_t *object = unit->sample
                         ? json_pack("{si si}", "sample", unit->sample, "attempt", unit->attempt)
                         : json_object();
    if (unit->place.position)
        json_object_update_new(object, json_pack("{si si si}", "box", unit->place.box, "tray",
                                                 unit->place.tray, "pocket", unit->place.pocket));
    if (unit->voided)
        json_object_set_new(object, "void", json_true());
    json_t *not_checked = json_of_checks(unit->not_checked);
    json_object_update_new(object, json_pack("{ss ss?}", "verdict", verdict_names[unit->verdict],
                                             "cause", json_null_if_empty(unit->cause)));
    json_add_findings(object, &unit->findings);
    json_object_set_new(object, "calibration",
                        *unit->calibration ? json_string(unit->calibration) : json_null());
    json_t *room = isnan(unit->room_celsius)
                       ? json_null()
                       : json_pack("{sf sf sb}", "celsius", unit->room_celsius, "humidity",
                                   unit->room_humidity, "outside", unit->room_outside);
    json_object_update_new(
        object, json_pack("{so so ss ss ss ss ss ss ss ss sb so si sf}", "measurements",
                          list_readings(unit), "not_checked", not_checked, "part", unit->part,
                          "part_version", unit->part_version, "part_sha256", unit->part_sha256,
                          "tested", unit->tested, "operator", unit->operator_name, "fixture",
                          unit->fixture, "firmware", unit->firmware, "bus", bus_names[unit->bus],
                          "simulated", unit->simulated, "room", room, "fixture_ms",
                          unit->fixture_ms, "floor_ms", unit->floor_ms));
    return object;
}

json_t *json_of_plan(const ClassPlan *plan)
{
    json_t *object =
        json_pack("{so sI}", "plan_letter",
                  plan->letter == NO_LETTER ? json_null() : json_stringn(&plan->letter, 1), "n",
                  (json_int_t)plan->n);
    json_object_update_new(object, plan->scheme == SCHEME_SCREENING
                                       ? json_pack("{sn sn}", "ac", "re")
                                       : json_pack("{si si}", "ac", plan->ac, "re", plan->re));
    if (plan->n2)
        json_object_update_new(
            object, json_pack("{si si si}", "n2", plan->n2, "ac2", plan->ac2, "re2", plan->re2));
    return object;
}

static json_t *describe_plans(const Lot *lot)
{
    json_t *plans = json_pack("{ss ss ss ss#}", "standard", standard_names[lot->standard], "level",
                              level_names[lot->level], "severity",
                              severity_names[lot_severity(lot)], "letter", &lot->letter, 1);
    for (int c = 0; c < CLASSES; c++) {
        const ClassPlan *plan = &lot->plans[c];
        json_t *object = json_pack(
            "{sf ss ss ss?}", "aql", plan->aql, "scheme", scheme_names[plan->scheme], "severity",
            severity_names[plan->severity], "reason", json_null_if_empty(plan->reason));
        json_object_update_new(object, json_of_plan(plan));
        json_object_set_new(object, "defective", json_integer(lot_class_count(lot, c)));
        json_object_set_new(plans, class_names[c], object);
    }
    return plans;
}

static json_t *list_holds(const Lot *lot)
{
    g_auto(GStrv) reasons = format_holds(lot);
    json_t *list = json_array();
    for (char **reason = reasons; *reason; reason++)
        json_array_append_new(list, json_string(*reason));
    return list;
}

json_t *json_of_lot(const Lot *lot)
{
    json_t *object = json_pack(
        "{ss si ss ss si ss ss ss ss? ss? sb si si si si so so}", "lot", lot->code, "submission",
        lot->submission, "part", lot->part, "supplier", lot->supplier, "quantity", lot->quantity,
        "received", lot->received, "origin", origin_names[lot->origin], "status",
        status_names[lot->status], "closed", json_null_if_empty(lot->closed), "disposition",
        lot->disposition == NOWHERE ? NULL : disposition_names[lot->disposition], "simulated",
        lot->simulated, "sample_size", lot_sample_size(lot), "tested", lot->tested, "failed",
        lot->failed, "incomplete", lot->incomplete, "seed",
        lot->packing.box_trays ? json_integer(lot->seed) : json_null(), "plan",
        lot->status == LOT_PENDING ? json_null() : describe_plans(lot));
    json_object_update_new(object,
                           json_pack("{sI ss? ss? ss so sb}", "delivery", (json_int_t)lot->delivery,
                                     "order", json_null_if_empty(lot->order), "delivery_note",
                                     json_null_if_empty(lot->delivery_note), "standing",
                                     standing_names[lot_standing(lot)], "holds", list_holds(lot),
                                     "cancelled", lot->cancelled));
    return object;
}

static json_t *list_entries(const Report *report)
{
    json_t *list = json_array();
    for (guint i = 0; i < report->entries->len; i++) {
        const AuditEntry *entry = &g_array_index(report->entries, AuditEntry, i);
        g_autofree char *what = format_entry(entry);
        json_array_append_new(list,
                              json_pack("{ss ss ss ss? si ss ss}", "time", entry->time, "name",
                                        entry->name, "action", action_names[entry->action], "value",
                                        json_null_if_empty(entry->value), "submission",
                                        entry->submission, "what", what, "reason", entry->reason));
    }
    return list;
}

json_t *json_of_heading(const Report *report)
{
    json_t *object = json_of_lot(&report->lot), *runs = json_array();
    for (guint i = 0; i < report->runs->len; i++)
        json_array_append_new(runs, json_of_run(&g_array_index(report->runs, BurninRun, i)));
    json_object_set_new(object, "waivers", sheet_as_json(report->waivers));
    json_object_set_new(object, "runs", runs);
    return object;
}

json_t *json_of_report(const Report *report)
{
    json_t *object = json_with_schema("lot", json_of_heading(report));
    json_t *units = json_array(), *retests = json_array(), *summaries = json_array();
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        json_array_append_new(unit->counted ? units : retests, json_of_unit(unit));
    }
    for (guint i = 0; i < report->summaries->len; i++) {
        const ReadingSummary *summary = &g_array_index(report->summaries, ReadingSummary, i);
        json_t *item = describe_reading(&summary->kind);
        json_object_update_new(
            item, json_pack("{so so si si sf sf sf}", "sd", json_of_number(summary->sd), "cpk",
                            json_of_number(summary->cpk), "count", summary->count, "failed",
                            summary->failed, "least", summary->least, "mean", summary->mean, "most",
                            summary->most));
        if (measure_table[summary->kind.measure].is_lower_bound)
            json_object_set_new(item, "lower_bound", json_true());
        json_array_append_new(summaries, item);
    }
    json_object_update_new(object,
                           json_pack("{so so so so so}", "measurements", summaries, "warnings",
                                     sheet_as_json(report->drift), "audit", list_entries(report),
                                     "units", units, "retests", retests));
    const Lot *earlier = &report->undecided;
    json_object_set_new(object, "undecided",
                        earlier->id
                            ? json_pack("{sI ss}", "delivery", (json_int_t)earlier->delivery,
                                        "standing", standing_names[lot_standing(earlier)])
                            : json_null());
    return object;
}
