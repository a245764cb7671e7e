#include "reports/records/run_sheets.h"

#include <math.h>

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
        const BurninRun *run = &g_array_index(runs, BurninRun, i);
        g_autofree char *not_checked = names_join(check_names, run->not_checked);
        sheet->simulated = run->simulated;
        sheet_add(sheet, NUMBER(run->id), TEXT(run->part), TEXT(run->profile), TEXT(run->lot),
                  NUMBER(run->pieces), TEXT(run_state(run)), TEXT(phase_names[run->phase]),
                  TEXT(result_names[run->result]), NUMBER(run->paused),
                  NUMBER(run->exposure_s / 3600), NUMBER(run_hours_left(run)), TEXT(run->doing),
                  TEXT(run->trouble), COUNT_UNLESS_ZERO(run->delivery), TEXT(not_checked),
                  TEXT(*run->trouble ? run->trouble : run->doing));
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
        const Stage *stage = &profile->stages[i];
        g_autoptr(GString) text = g_string_new("");
        g_string_printf(text, isnan(stage->celsius) ? "%g h in the room" : "%g h at %g °C",
                        stage->seconds / 3600, stage->celsius);
        if (!isnan(stage->humidity))
            g_string_append_printf(text, " and %g %% RH", 100 * stage->humidity);
        g_string_append_printf(text, ", %s", stage->load ? load_names[stage->load] : "unpowered");
        if (stage->load && !isnan(profile->luminance))
            g_string_append_printf(text, " from %g cd/m²", profile->luminance);
        if (!isnan(stage->transfer_s))
            g_string_append_printf(text, ", to be reached within %g min", stage->transfer_s / 60);
        sheet_add(sheet, NUMBER(i + 1), NUMBER(stage->celsius), NUMBER(stage->humidity),
                  NUMBER(stage->seconds / 3600), TEXT(load_names[stage->load]), TEXT(stage->manual),
                  TEXT(stage->manual ? stage->manual : text->str));
    }
    return sheet;
}

/* Rounds a share to 0.01 %. Adding 0.0 turns -0 into 0, so that no "-0.00 %" is shown. */
static double round_for_display(double share)
{
    return round(1e4 * share) / 1e4 + 0.0;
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
    for (guint i = 0, next_reading = 0; i < report->units->len; i++) {
        const RunUnit *unit = &g_array_index(report->units, RunUnit, i);
        RunReading last = {.light = NAN, .icc = NAN};
        for (; next_reading < report->readings->len &&
               g_array_index(report->readings, RunReading, next_reading).unit == unit->unit;
             next_reading++)
            last = g_array_index(report->readings, RunReading, next_reading);
        sheet_add(sheet, {.number = unit->unit, .alarm = unit->result == RESULT_FAIL},
                  COUNT_UNLESS_ZERO(unit->fixture), COUNT_UNLESS_ZERO(unit->socket),
                  TEXT(result_names[unit->result]),
                  NUMBER(unit->result == RESULT_OPEN ? report->run.exposure_s / 3600 : unit->hours),
                  NUMBER(last.light), VALUE(MEASURE_ICC, last.icc), NUMBER(unit->luminance_kept),
                  NUMBER(unit->result == RESULT_OPEN ? last.light : unit->luminance_kept),
                  NUMBER(unit->current_change), NUMBER(round_for_display(unit->current_change)),
                  TEXT(unit->left), TEXT(unit->cause));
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
        const RunReading *reading = &g_array_index(readings, RunReading, i);
        if (reading->moment == MOMENT_STRESS)
            sheet_add(sheet, NUMBER(reading->unit), TEXT(reading->time), NUMBER(reading->hours),
                      NUMBER(reading->celsius), NUMBER(reading->humidity),
                      VALUE(MEASURE_IDD, reading->idd), VALUE(MEASURE_ICC, reading->icc),
                      NUMBER(reading->light), VALUE(MEASURE_LUMINANCE, reading->luminance));
    }
    return sheet;
}

static bool is_alarming(EventKind kind)
{
    return kind == EVENT_CUT_OFF || kind == EVENT_DAMAGE || kind == EVENT_ALARM;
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
        const RunEvent *event = &g_array_index(events, RunEvent, i);
        if (all || (event->kind != EVENT_CHAMBER && event->kind != EVENT_PART_FILE))
            sheet_add(sheet, {.text = event->time, .alarm = is_alarming(event->kind)},
                      NUMBER(event->hours), TEXT(event_names[event->kind]),
                      COUNT_UNLESS_ZERO(event->unit), TEXT(event->name), TEXT(event->text));
    }
    return sheet;
}
