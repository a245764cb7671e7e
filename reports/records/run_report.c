#include "reports/records/run_report.h"

#include "config/src/language.h"
#include "db/store.h"

#include <math.h>

enum {
    CHART_POINTS = 1500, /* The units of a run share this many points in a chart. */
    MIN_POINTS_PER_UNIT = 20,
    MAX_POINTS_PER_UNIT = 150,
    BRIEF_EVENTS = 40 /* A brief report has this many of the latest events. */
};

bool run_report_load(Store *store, int64_t id, bool brief, RunReport *report, GError **error)
{
    *report = (RunReport){0};
    store_begin(store, false);
    const bool ok = run_find(store, id, &report->run, error) &&
                    profile_parse("the run's profile", report->run.profile,
                                  report->run.profile_text, &report->profile, error);
    if (ok) {
        report->units = run_list_units(store, id, NULL);
        report->events = run_list_events(store, id, brief ? BRIEF_EVENTS : G_MAXINT32, NULL);
        report->tests = brief ? NULL : run_list_tests(store, id, NULL);
        const int32_t points = CLAMP(CHART_POINTS / (int32_t)report->run.pieces,
                                     MIN_POINTS_PER_UNIT, MAX_POINTS_PER_UNIT);
        report->readings = run_list_readings(store, &report->run, points, NULL);
    }
    return store_end(store, ok, error);
}

void run_report_clear(RunReport *report)
{
    GArray *const arrays[] = {report->units, report->events, report->tests, report->readings};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) {
        if (arrays[i])
            g_array_unref(arrays[i]);
    }
    *report = (RunReport){0};
}

double run_hours_left(const BurninRun *run)
{
    if (phase_is_after_stress(run->phase))
        return 0;
    return fmax(0, run->planned_s - run->exposure_s) / 3600;
}

const char *run_state(const BurninRun *run)
{
    if (run->result == RESULT_PASS && run->not_checked)
        return N_("pass, not fully checked");
    if (run->phase == PHASE_DONE)
        return result_names[run->result];
    if (run->paused && !run->aborted && !phase_is_after_stress(run->phase))
        return N_("paused");
    return phase_names[run->phase];
}
