#include "reports/delivery/background_sync.h"
#include "reports/records/runs.h"
#include "station/burnin/scheduler.h"
#include "station/cli/print.h"
#include "station/sim/sim_operator.h"

#include <signal.h>
#include <string.h>

static BackgroundSync background;

static void stop(int number G_GNUC_UNUSED)
{
    g_atomic_int_set(&background.stop, TRUE);
}

/* Each trouble is logged when it starts and when it ends. */
static void log_change(const char *what, const char *before, const char *now)
{
    if (strcmp(before, now) != 0)
        cli_error(CLI_OK, "%s: %s", what, *now ? now : "working again");
}

static void log_event(const BurninRun *run, const RunEvent *event)
{
    g_autofree char *unit = event->unit ? g_strdup_printf(", unit %u", event->unit) : g_strdup("");
    cli_error(CLI_OK, "run %d%s, at %.2f h: %s: %s", (int)run->id, unit, event->hours,
              event_names[event->kind],
              event->kind == EVENT_PHASE && *run->closed ? run_state(run) : event->text);
}

static void carry_once(void)
{
    char posting[sizeof background.post_trouble], syncing[sizeof background.sync_trouble];
    g_strlcpy(posting, background.post_trouble, sizeof posting);
    g_strlcpy(syncing, background.sync_trouble, sizeof syncing);
    background_sync_poll(&background, false);
    log_change("posting", posting, background.post_trouble);
    log_change("syncing", syncing, background.sync_trouble);
}

/* On a thread of its own, so that a dead server never holds up the watch over a run. */
static void *carry(void *unused G_GNUC_UNUSED)
{
    for (int naps = 0; !g_atomic_int_get(&background.stop); naps++, g_usleep(G_USEC_PER_SEC / 20)) {
        if (naps % 10 == 0)
            carry_once();
    }
    return NULL;
}

/* True when it ended for lack of work. */
static bool serve(Scheduler *scheduler, bool until_idle, CliStatus *status)
{
    char trouble[512] = "";
    while (!g_atomic_int_get(&background.stop)) {
        g_autoptr(GError) error = NULL;
        /* Asked first, so that the look which follows turns every run's modules off. */
        const char *loss = store_loss(scheduler->store);
        const bool sound = scheduler_poll(scheduler, &error);
        if (loss) {
            *status = cli_error(CLI_NO_VERDICT, "%s", loss);
            return false;
        }
        if (until_idle && (!sound || !scheduler->busy)) {
            *status = sound ? CLI_OK : cli_fail(error);
            return true;
        }
        char now[sizeof trouble];
        g_strlcpy(now, sound ? "" : error->message, sizeof now);
        log_change("burn-in", trouble, now);
        g_strlcpy(trouble, now, sizeof trouble);
        scheduler_wait(scheduler, &background.stop);
    }
    return false;
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    g_auto(Scheduler) scheduler = {0};
    gboolean until_idle = FALSE;
    const GOptionEntry own[] = {{"until-idle", 0, 0, G_OPTION_ARG_NONE, &until_idle,
                                 "End when every run is over, or waits for a person or a date",
                                 NULL},
                                {"fixture", 0, 0, G_OPTION_ARG_STRING, &options.fixture,
                                 "With sim or sim-avr, the rack is the bench's too", "F"},
                                G_OPTION_ENTRY_NULL};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, own, NULL, 0))
        return CLI_BAD_INPUT;
    if (!scheduler_init(&scheduler, &options.settings, sim_operator_simulation(&options.settings),
                        &error))
        return cli_fail(error);
    scheduler.tell = log_event;
    background = (BackgroundSync){.settings = &options.settings, .tell = print_delivery};
    signal(SIGTERM, stop);
    signal(SIGINT, stop);
    if (!post_channels(&options.settings.to))
        cli_error(CLI_OK, "no destination is set, so reports and alarms wait in the outbox");
    GThread *thread = g_thread_new("courier", carry, NULL);
    CliStatus status = CLI_OK;
    const bool idle = serve(&scheduler, until_idle, &status);
    g_atomic_int_set(&background.stop, TRUE);
    g_thread_join(thread);
    background.stop = FALSE;
    if (idle)
        carry_once();
    background_sync_clear(&background);
    return status;
}

const CliCommand cli_cmd_service = {"Carry out runs, deliver reports and sync, with no window open",
                                    run};
