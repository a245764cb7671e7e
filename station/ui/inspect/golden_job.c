#include "station/ui/inspect/golden_job.h"

#include "station/calibration/golden_module.h"
#include "station/ui/app.h"
#include "station/ui/database_watch.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/idle_poll.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/jobs.h"
#include "station/ui/notice.h"
#include "station/ui/window.h"

typedef struct {
    char operator_name[RECORD_TEXT];
    GoldenEntry result;
} GoldenJob;

static bool test_golden_module(void *user, GError **error)
{
    GoldenJob *job = user;
    return golden_module_test(session.inspection.store, &session.inspection.rig, false,
                              job->operator_name, NULL, &job->result, error);
}

/* A good result is not green, because green would be read as a pass of the next sample. */
static void show_success(void)
{
    banner_show(BANNER_PLAIN, _("Station checked"), _("Take the golden module out, and continue."));
    controls_light(app.controls, PINS);
    notice_sound(TONE_GOOD);
}

static void show_failure(BannerStyle style, const char *headline, const char *cause)
{
    g_autofree char *detail = language_sentence(cause);
    banner_show(style, headline, detail);
    controls_light(app.controls, PIN_RED);
    notice_sound(TONE_BAD);
}

static void on_tested(void *user, const GError *error)
{
    const GoldenJob *job = user;
    g_autoptr(GError) database_error = NULL;
    if (!error && !database_watch_check(&database_error))
        error = database_error;
    session.testing = false;
    session.last_verdict_us = g_get_monotonic_time();
    if (error)
        show_failure(BANNER_RETEST, _("No verdict"), error->message);
    else if (job->result.outcome == GOLDEN_PASSED)
        show_success();
    else
        show_failure(BANNER_FAIL, _("Station fault"), job->result.text);
    lot_view_refresh();
    idle_poll_now();
}

void golden_job_start(void)
{
    window_show_view(VIEW_INSPECT);
    if (session.testing)
        return;
    if (!lot_session_next_sample()) {
        notice_error(_("first open a lot of the same part, and then scan the golden module"));
        return;
    }
    GoldenJob *job = g_new0(GoldenJob, 1);
    g_strlcpy(job->operator_name, app.operator_name, sizeof job->operator_name);
    session.testing = true;
    banner_show_testing(_("The golden module is being tested."));
    job_start(QUEUE_FIXTURE, test_golden_module, on_tested, job);
    lot_view_refresh();
}
