#include "reports/delivery/background_sync.h"
#include "reports/records/runs.h"
#include "station/burnin/scheduler.h"
#include "station/cli/print.h"

#include <signal.h>
#include <string.h>

static Courier courier;

static void stop(int number G_GNUC_UNUSED)
{
    g_atomic_int_set(&courier.stop, TRUE);
}

/* Each trouble is logged when it starts and when it ends. */
static void log_change(const char *what, const char *before, const char *now)
{
    if (strcmp(before, now) != 0)
        cli_error(CLI_OK, "%s: %s", what, *now ? now : "working again");
}

static void log_event(const Burnin *run, const RunEvent *event)
{
    g_autofree char *unit = event->unit ? g_strdup_printf(", unit %u", event->unit) : g_strdup("");
    cli_error(CLI_OK, "run %d%s, at %.2f h: %s: %s", (int)run->id, unit, event->hours,
              event_names[event->kind],
              event->kind == EVENT_PHASE && *run->closed ? run_state(run) : event->text);
}

static void carry_once(void)
{
    char posting[sizeof courier.post_trouble], syncing[sizeof courier.sync_trouble];
    g_strlcpy(posting, courier.post_trouble, sizeof posting);
    g_strlcpy(syncing, courier.sync_trouble, sizeof syncing);
    courier_work(&courier, false);
    log_change("posting", posting, courier.post_trouble);
    log_change("syncing", syncing, courier.sync_trouble);
}

/* On a thread of its own, so that a dead server never holds up the watch over a run. */
static void *carry(void *unused G_GNUC_UNUSED)
{
    for (int naps = 0; !g_atomic_int_get(&courier.stop); naps++, g_usleep(G_USEC_PER_SEC / 20)) {
        if (naps % 10 == 0)
            carry_once();
    }
    return NULL;
}

/* True when it ended for lack of work. */
static bool serve(Scheduler *scheduler, bool until_idle, CliStatus *status)
{
    char trouble[512] = "";
    while (!g_atomic_int_get(&courier.stop)) {
        g_autoptr(GError) error = NULL;
        /* Asked first, so that the look which follows turns every run's modules off. */
        const char *loss = store_loss(scheduler->store);
        const bool sound = scheduler_look(scheduler, &error);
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
        scheduler_wait(scheduler, &courier.stop);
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
    if (!scheduler_open(&scheduler, &options.settings, &error))
        return cli_fail(error);
    scheduler.tell = log_event;
    courier = (Courier){.settings = &options.settings, .tell = print_delivery};
    signal(SIGTERM, stop);
    signal(SIGINT, stop);
    if (!post_channels(&options.settings.to))
        cli_error(CLI_OK, "no destination is set, so reports and alarms wait in the outbox");
    GThread *thread = g_thread_new("courier", carry, NULL);
    CliStatus status = CLI_OK;
    const bool idle = serve(&scheduler, until_idle, &status);
    g_atomic_int_set(&courier.stop, TRUE);
    g_thread_join(thread);
    courier.stop = FALSE;
    if (idle)
        carry_once();
    courier_clear(&courier);
    return status;
}

const CliCommand cli_cmd_service = {"Carry out runs, deliver reports and sync, with no window open",
                                    run};
