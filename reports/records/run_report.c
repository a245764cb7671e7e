#include "reports/records/run_report.h"

#include "config/src/language.h"

#include <math.h>

#define MOST_POINTS 1500
#define BRIEF_EVENTS 40

bool run_report_load(Store *store, int64_t id, bool brief, RunReport *r, GError **error)
{
    *r = (RunReport){0};
    store_begin(store, false);
    const bool sound =
        run_find(store, id, &r->run, error) &&
        profile_parse("the run's profile", r->run.profile, r->run.profile_text, &r->profile, error);
    if (sound) {
        r->units = run_list_units(store, id, NULL);
        r->events = run_list_events(store, id, brief ? BRIEF_EVENTS : G_MAXINT32, NULL);
        r->tests = brief ? NULL : run_list_tests(store, id, NULL);
        r->readings = run_list_readings(store, &r->run,
                                        CLAMP(MOST_POINTS / (int32_t)r->run.pieces, 20, 150), NULL);
    }
    return store_end(store, sound, error);
}

void run_report_clear(RunReport *r)
{
    GArray *const arrays[] = {r->units, r->events, r->tests, r->readings};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) {
        if (arrays[i])
            g_array_unref(arrays[i]);
    }
    *r = (RunReport){0};
}

double run_hours_left(const BurninRun *run)
{
    return run->phase > PHASE_STRESS ? 0 : fmax(0, run->planned_s - run->exposure_s) / 3600;
}

const char *run_state(const BurninRun *run)
{
    if (run->result == RESULT_PASS && run->not_checked)
        return N_("pass, not fully checked");
    if (run->phase == PHASE_DONE)
        return result_names[run->result];
    return run->paused && !run->aborted && run->phase <= PHASE_STRESS ? N_("paused")
                                                                      : phase_names[run->phase];
}
