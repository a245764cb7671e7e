#include "station/ui/inspect/idle_poll.h"

#include "reports/text/format.h"
#include "station/ui/app.h"
#include "station/ui/database_watch.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/inspect/unit_job.h"
#include "station/ui/jobs.h"
#include "station/ui/notice.h"
#include "station/ui/widgets.h"
#include "station/unit/readiness.h"

#include <math.h>

#define POLL_MS 1000

typedef struct {
    Unit room; /* Only its readings of the room are filled in. */
    bool fixture_answered;
    const char *readiness_warning;
} PollJob;

void idle_poll_show_room(const Unit *unit)
{
    if (isnan(unit->room_celsius))
        return;
    const Figures *celsius = &session.part.room_celsius, *humidity = &session.part.room_humidity;
    /* The warning below replaces the remark that format_room() would add. */
    Unit without_remark = *unit;
    without_remark.room_outside = false;
    g_autofree char *room = format_room(&without_remark);
    g_autofree char *warning =
        g_strdup_printf(_("The room is at %s. The datasheet asks for %g to %g °C and %g to %g %% "
                          "RH. This is recorded with each unit."),
                        room, celsius->min, celsius->max, 100 * humidity->min, 100 * humidity->max);
    widget_show_text("room", room);
    widget_show_text("room_warning", unit->room_outside ? warning : NULL);
}

static bool poll_fixture(void *user, GError **error)
{
    PollJob *job = user;
    Inspection *inspection = &session.inspection;
    if (!sequence_probe(&inspection->rig, &job->room, error))
        return false;
    job->fixture_answered = true;
    return readiness_check(&inspection->rig, inspection->store, &job->readiness_warning, error);
}

static void set_poll_result(PollResult result, const char *message)
{
    const PollResult previous = session.last_poll;
    session.last_poll = result;
    widget_show_text("fixture_error", message);
    if (result == previous)
        return;
    if (previous == POLL_READY) {
        banner_clear_verdict();
        notice_sound(TONE_ATTENTION);
    }
    lot_view_refresh();
}

static void show_poll_error(const PollJob *job, const GError *error)
{
    widget_show_text("readiness_warning", NULL);
    /* A lost database has a strip of its own, and it does not come back by itself. */
    if (error->domain == STORE_ERROR && !database_watch_check(NULL)) {
        set_poll_result(POLL_READY, NULL);
        return;
    }
    g_autofree char *cause = language_sentence(error->message);
    g_autofree char *message =
        g_strjoin(" ", cause, _("You can continue as soon as this is fixed."), NULL);
    set_poll_result(job->fixture_answered ? POLL_BLOCKED : POLL_NO_FIXTURE, message);
}

static void on_polled(void *user, const GError *error)
{
    const PollJob *job = user;
    if (!session.active)
        return;
    if (error) {
        show_poll_error(job, error);
        return;
    }
    g_autofree char *warning =
        job->readiness_warning ? language_sentence(job->readiness_warning) : NULL;
    widget_show_text("readiness_warning", warning);
    idle_poll_show_room(&job->room);
    set_poll_result(POLL_READY, NULL);
}

void idle_poll_now(void)
{
    if (lot_session_next_sample() && !app.closing && !job_queue_is_busy(QUEUE_FIXTURE))
        job_start(QUEUE_FIXTURE, poll_fixture, on_polled, g_new0(PollJob, 1));
}

static gboolean on_poll_timer(void *unused G_GNUC_UNUSED)
{
    idle_poll_now();
    return G_SOURCE_CONTINUE;
}

static gboolean handle_controls(void *foot_pressed)
{
    const char *interlock = controls_open_interlock(app.controls);
    g_autofree char *text = interlock ? language_sentence(interlock) : NULL;
    widget_show_text("interlock", text);
    /* When the lid has closed again, the next module may already be under it. */
    if (foot_pressed || !interlock)
        banner_clear_verdict();
    if (foot_pressed && lot_view_is_in_front())
        unit_job_on_start_key();
    return G_SOURCE_REMOVE;
}

void idle_poll_on_controls(bool foot_pressed, void *unused G_GNUC_UNUSED)
{
    g_idle_add(handle_controls, GINT_TO_POINTER(foot_pressed));
}

void idle_poll_init(void)
{
    g_timeout_add(POLL_MS, on_poll_timer, NULL);
}
