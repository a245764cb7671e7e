/* The golden module's check, which the code GOLDEN starts. */
#include "station/calibration/golden_module.h"
#include "station/ui/inspect/inspect.h"

typedef struct {
    char name[RECORD_TEXT];
    Golden entry;
} Job;

static bool check(void *user, GError **error)
{
    Job *job = user;
    return golden_module_test(session.inspection.store, &session.inspection.rig, false, job->name,
                              NULL, &job->entry, error);
}

static void checked(void *user, const GError *error)
{
    const Job *job = user;
    g_autoptr(GError) lost = NULL;
    if (!error && !database_is_sound(&lost))
        error = lost;
    const bool passed = !error && job->entry.outcome == GOLDEN_PASSED;
    g_autofree char *detail =
        language_sentence(error    ? error->message
                          : passed ? N_("take the golden module out, and go on")
                                   : job->entry.text);
    session.testing = false;
    session.settled_us = g_get_monotonic_time();
    /* Never a unit's green, which would be read as the next sample's. */
    banner_show(error    ? "retest"
                : passed ? NULL
                         : "fail",
                error    ? _("No verdict")
                : passed ? _("Station checked")
                         : _("Station wrong"),
                detail);
    controls_light(station.controls, passed ? PINS : PIN_RED);
    window_sound(passed ? TONE_GOOD : TONE_BAD);
    lot_view_refresh();
    idle_poll_now();
}

void golden_start(void)
{
    Job job = {0};
    g_strlcpy(job.name, station.operator_name, sizeof job.name);
    window_show_view("inspect");
    if (session.testing)
        return;
    if (!lot_session_sample()) {
        window_refuse(_("open a lot of its part first, and then scan the golden module"));
        return;
    }
    session.testing = true;
    banner_testing(_("The golden module"));
    job_run(LANE_RIG, check, checked, g_memdup2(&job, sizeof job));
    lot_view_refresh();
}
