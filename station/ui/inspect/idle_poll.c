/* Between units: keeps the fixture open, reads the room, and follows the switches. */
#include "reports/text/format.h"
#include "station/ui/inspect/inspect.h"
#include "station/unit/readiness.h"

#include <math.h>

void idle_poll_show_room(const Unit *unit)
{
    if (isnan(unit->room_celsius))
        return;
    const Figures *celsius = &session.part.room_celsius, *humidity = &session.part.room_humidity;
    Unit plain = *unit;
    plain.room_outside = false;
    g_autofree char *room = format_room(&plain);
    g_autofree char *warning =
        g_strdup_printf(_("The room is at %s, outside the datasheet's %g to %g °C and %g to %g %% "
                          "RH. This is recorded with each unit."),
                        room, celsius->min, celsius->max, 100 * humidity->min, 100 * humidity->max);
    widget_say("room", room);
    widget_say("room_trouble", unit->room_outside ? warning : NULL);
}

typedef struct {
    Unit room;
    bool answered;
    const char *warning;
} Probe;

static bool probe(void *user, GError **error)
{
    Probe *job = user;
    Inspection *inspection = &session.inspection;
    job->answered = sequence_probe(&inspection->rig, &job->room, error);
    return job->answered &&
           readiness_check(&inspection->rig, inspection->store, &job->warning, error);
}

static void probed(void *user, const GError *error)
{
    const Probe *job = user;
    if (!session.active)
        return;
    /* A lost database has a banner of its own, and does not come back by itself. */
    const bool shown = error && (error->domain != STORE_ERROR || database_is_sound(NULL));
    g_autofree char *cause = shown ? language_sentence(error->message) : NULL;
    g_autofree char *text =
        shown ? g_strjoin(" ", cause, _("Work goes on by itself once that is mended."), NULL)
              : NULL;
    const bool was_down = gtk_widget_get_visible(widget("link_trouble"));
    g_autofree char *warning = job->warning && !error ? language_sentence(job->warning) : NULL;
    widget_say("link_trouble", text);
    widget_say("readiness", warning);
    if (shown && !was_down) {
        banner_withdraw();
        window_sound(TONE_ATTENTION);
    }
    if (!error)
        idle_poll_show_room(&job->room);
    const bool was_blocked = session.blocked;
    session.blocked = error && job->answered;
    if (error || was_down || was_blocked)
        lot_view_refresh();
}

void idle_poll_now(void)
{
    if (lot_session_sample() && !station.closing && !job_pending(LANE_RIG))
        job_run(LANE_RIG, probe, probed, g_new0(Probe, 1));
}

static gboolean on_second(void *unused G_GNUC_UNUSED)
{
    idle_poll_now();
    return G_SOURCE_CONTINUE;
}

static gboolean on_controls(void *foot)
{
    const char *hindrance = controls_hindrance(station.controls);
    g_autofree char *text = hindrance ? language_sentence(hindrance) : NULL;
    widget_say("hindrance", text);
    /* Once the lid is closed again, the next module may be under it. */
    if (foot || !hindrance)
        banner_withdraw();
    if (foot && gtk_widget_get_mapped(widget("test")) && !window_card())
        unit_job_proceed();
    return G_SOURCE_REMOVE;
}

void idle_poll_on_controls(bool foot, void *unused G_GNUC_UNUSED)
{
    g_idle_add(on_controls, GINT_TO_POINTER(foot));
}

void idle_poll_connect(void)
{
    g_timeout_add(1000, on_second, NULL);
}
