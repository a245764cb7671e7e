/* After a module has stayed silent: asks what is in the socket before anything more is tested, and
 * checks the socket with a known good module, whose test is never stored. */
#include "station/sim/sim_rig.h"
#include "station/ui/inspect/inspect.h"

static void check_socket(void);

static void test_sample(void)
{
    unit_job_start(false);
}

static void declare_dead(void)
{
    unit_job_start(true);
}

typedef struct {
    const char *words, *explanation;
    void (*act)(void);
} Answer;

static const Answer good_module = {N_("A known good module"),
                                   N_("Check the socket with it. Nothing is stored."),
                                   check_socket},
                    same_sample = {N_("The sample itself, seated again"),
                                   N_("Test it, and store the result as the sample's."),
                                   test_sample},
                    dead_sample = {N_("The sample itself: this module is dead"),
                                   N_("If it is still silent, it fails as no-display."),
                                   declare_dead};

/* The first answer can never store a pass, so pressing Enter from habit is safe. */
static const Answer *const before_check[] = {&good_module, &same_sample, NULL};
static const Answer *const after_check[] = {&dead_sample, &same_sample, &good_module, NULL};
static const Answer *const *offered;

static bool prove(void *check, GError **error)
{
    Rig *rig = &session.inspection.rig;
    return (!session.inspection.lot.simulated ||
            sim_load_module(rig, 1, (const char *const[]){NULL}, error)) &&
           socket_check_prove(check, rig, error);
}

static void proved(void *check, const GError *error)
{
    session.testing = false;
    session.socket = *(const SocketCheck *)check;
    if (error) {
        banner_no_verdict(error->message);
    } else {
        banner_show(NULL, _("Socket checked"),
                    _("Take the good module out, seat the silent sample again, and press Enter."));
        controls_light(station.controls, PINS);
        window_sound(TONE_ATTENTION);
    }
    lot_view_refresh();
}

static void check_socket(void)
{
    session.testing = true;
    banner_testing(_("The known good module"));
    job_run(LANE_RIG, prove, proved, g_memdup2(&session.socket, sizeof session.socket));
    lot_view_refresh();
}

static void on_chosen(int row)
{
    if (unit_job_may_start())
        offered[row]->act();
}

bool socket_card_ask_if_due(void)
{
    const uint32_t sample = lot_session_sample();
    g_autoptr(GError) error = NULL;
    if (session.socket.sample != sample &&
        !socket_check_resume(&session.socket, station.lookup, &session.lot, sample, &error)) {
        banner_not_tested(error->message);
        return true;
    }
    if (!socket_check_is_due(&session.socket, sample))
        return false;
    GtkListStore *rows = list_new();
    offered = socket_check_is_proved(&session.socket) ? after_check : before_check;
    for (size_t i = 0; offered[i]; i++)
        choice_card_add(rows, _(offered[i]->words), _(offered[i]->explanation));
    g_autofree char *text = g_strdup_printf(
        offered == after_check
            ? _("Sample %u did not answer, and the socket has been checked since.")
            : _("Sample %u did not answer. It can be recorded as dead once a known good module has "
                "worked in this socket."),
        sample);
    session.running_on = false;
    choice_card_ask(_("What is in the socket?"), text, rows, on_chosen);
    return true;
}
