#include "reports/records/run_sheets.h"

#include <math.h>

static Cell text_unless_empty(const char *text)
{
    return TEXT(*text ? text : NULL);
}

Sheet *sheet_of_runs(const GArray *runs)
{
    static const Column columns[] = {{"run", "Run", CELL_COUNT},
                                     {"part", "Part", CELL_TEXT},
                                     {"profile", "Profile", CELL_TEXT},
                                     {"lot", "Lot", CELL_TEXT},
                                     {"pieces", "Pieces", CELL_COUNT},
                                     {NULL, "State", CELL_TEXT},
                                     {"phase", NULL, CELL_TEXT},
                                     {"result", NULL, CELL_TEXT},
                                     {"paused", NULL, CELL_FLAG},
                                     {"hours", "Hours", CELL_INDEX},
                                     {"hours_left", "Left", CELL_INDEX},
                                     {"doing", NULL, CELL_TEXT},
                                     {"trouble", NULL, CELL_TEXT},
                                     {"delivery", NULL, CELL_COUNT},
                                     {"not_checked", NULL, CELL_TEXT},
                                     {NULL, "Now", CELL_TEXT},
                                     {0}};
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < runs->len; i++) {
        const BurninRun *r = &g_array_index(runs, BurninRun, i);
        g_autofree char *not_checked = names_join(check_names, r->not_checked);
        sheet->simulated = r->simulated;
        sheet_add(sheet, NUMBER(r->id), TEXT(r->part), TEXT(r->profile), text_unless_empty(r->lot),
                  NUMBER(r->pieces), TEXT(run_state(r)), TEXT(phase_names[r->phase]),
                  TEXT(result_names[r->result]), NUMBER(r->paused), NUMBER(r->exposure_s / 3600),
                  NUMBER(run_hours_left(r)), TEXT(r->doing), text_unless_empty(r->trouble),
                  COUNT_UNLESS_ZERO(r->delivery), text_unless_empty(not_checked),
                  TEXT(*r->trouble ? r->trouble : r->doing));
    }
    return sheet;
}

Sheet *sheet_of_stages(const Profile *profile)
{
    static const Column columns[] = {
        {"stage", NULL, CELL_COUNT},           {"celsius", NULL, CELL_INDEX},
        {"humidity", NULL, CELL_SHARE},        {"hours", NULL, CELL_INDEX},
        {"picture", NULL, CELL_TEXT},          {"manual", NULL, CELL_TEXT},
        {NULL, "Stages, in order", CELL_TEXT}, {0}};
    Sheet *sheet = sheet_new(columns);
    for (uint32_t i = 0; i < profile->stage_count; i++) {
        const Stage *s = &profile->stages[i];
        g_autoptr(GString) words = g_string_new("");
        g_string_printf(words, isnan(s->celsius) ? "%g h in the room" : "%g h at %g °C",
                        s->seconds / 3600, s->celsius);
        if (!isnan(s->humidity))
            g_string_append_printf(words, " and %g %% RH", 100 * s->humidity);
        g_string_append_printf(words, ", %s", s->load ? load_names[s->load] : "unpowered");
        if (s->load && !isnan(profile->luminance))
            g_string_append_printf(words, " from %g cd/m²", profile->luminance);
        if (!isnan(s->transfer_s))
            g_string_append_printf(words, ", to be reached within %g min", s->transfer_s / 60);
        sheet_add(sheet, NUMBER(i + 1), NUMBER(s->celsius), NUMBER(s->humidity),
                  NUMBER(s->seconds / 3600), TEXT(load_names[s->load]), TEXT(s->manual),
                  TEXT(s->manual ? s->manual : words->str));
    }
    return sheet;
}

Sheet *sheet_of_run_units(const RunReport *report)
{
    static const Column columns[] = {
        {"unit", "Unit", CELL_COUNT},     {"fixture", "Fixture", CELL_COUNT},
        {"socket", "Socket", CELL_COUNT}, {"result", "Result", CELL_TEXT},
        {"hours", "Hours", CELL_INDEX},   {"light", NULL, CELL_SHARE},
        {"icc", NULL, CELL_VALUE},        {"luminance_kept", NULL, CELL_SHARE},
        {NULL, "Light", CELL_SHARE},      {"current_change", NULL, CELL_SHARE},
        {NULL, "Current", CELL_SHARE},    {"left", NULL, CELL_TEXT},
        {"cause", "Cause", CELL_TEXT},    {0}};
    Sheet *sheet = sheet_new(columns);
    sheet->simulated = report->run.simulated;
    for (guint i = 0, at = 0; i < report->units->len; i++) {
        const RunUnit *u = &g_array_index(report->units, RunUnit, i);
        RunReading last = {.light = NAN, .icc = NAN};
        for (; at < report->readings->len &&
               g_array_index(report->readings, RunReading, at).unit == u->unit;
             at++)
            last = g_array_index(report->readings, RunReading, at);
        sheet_add(sheet, {.number = u->unit, .alarm = u->result == RESULT_FAIL},
                  COUNT_UNLESS_ZERO(u->fixture), COUNT_UNLESS_ZERO(u->socket),
                  TEXT(result_names[u->result]),
                  NUMBER(u->result == RESULT_OPEN ? report->run.exposure_s / 3600 : u->hours),
                  NUMBER(last.light), VALUE(MEASURE_ICC, last.icc), NUMBER(u->luminance_kept),
                  NUMBER(u->result == RESULT_OPEN ? last.light : u->luminance_kept),
                  NUMBER(u->current_change), NUMBER(round(1e4 * u->current_change) / 1e4 + 0.0),
                  text_unless_empty(u->left), text_unless_empty(u->cause));
    }
    return sheet;
}

Sheet *sheet_of_run_readings(const GArray *readings)
{
    static const Column columns[] = {{"unit", "Unit", CELL_COUNT},
                                     {"time", "Time (UTC)", CELL_TEXT},
                                     {"hours", "Hours", CELL_INDEX},
                                     {"celsius", "°C", CELL_INDEX},
                                     {"humidity", "RH", CELL_SHARE},
                                     {"idd", "IDD", CELL_VALUE},
                                     {"icc", "ICC", CELL_VALUE},
                                     {"light", "Light", CELL_SHARE},
                                     {"luminance", "Luminance", CELL_VALUE},
                                     {0}};
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < readings->len; i++) {
        const RunReading *r = &g_array_index(readings, RunReading, i);
        if (r->moment == MOMENT_STRESS)
            sheet_add(sheet, NUMBER(r->unit), TEXT(r->time), NUMBER(r->hours), NUMBER(r->celsius),
                      NUMBER(r->humidity), VALUE(MEASURE_IDD, r->idd), VALUE(MEASURE_ICC, r->icc),
                      NUMBER(r->light), VALUE(MEASURE_LUMINANCE, r->luminance));
    }
    return sheet;
}

Sheet *sheet_of_run_events(const GArray *events, bool all)
{
    static const Column columns[] = {{"time", "Time (UTC)", CELL_TEXT},
                                     {"hours", "Hours", CELL_INDEX},
                                     {"kind", "Kind", CELL_TEXT},
                                     {"unit", "Unit", CELL_COUNT},
                                     {"name", "By", CELL_TEXT},
                                     {"text", "What", CELL_TEXT},
                                     {0}};
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < events->len; i++) {
        const RunEvent *e = &g_array_index(events, RunEvent, i);
        if (all || (e->kind != EVENT_CHAMBER && e->kind != EVENT_PART_FILE))
            sheet_add(
                sheet,
                {.text = e->time, .alarm = e->kind >= EVENT_CUT_OFF && e->kind <= EVENT_ALARM},
                NUMBER(e->hours), TEXT(event_names[e->kind]), COUNT_UNLESS_ZERO(e->unit),
                text_unless_empty(e->name), TEXT(e->text));
    }
    return sheet;
}
