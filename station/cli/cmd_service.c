#include "station/cli/print.h"
#include "station/core/courier.h"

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

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, NULL, 0))
        return CLI_BAD_INPUT;
    courier = (Courier){.settings = &options.settings,
                        .tell = print_delivery,
                        .store = store_open(settings_database(&options.settings), true, &error)};
    if (!courier.store)
        return cli_fail(error);
    signal(SIGTERM, stop);
    signal(SIGINT, stop);
    if (!post_channels(&options.settings.to))
        cli_error(CLI_OK, "no destination is set, so reports wait in the outbox");
    while (!g_atomic_int_get(&courier.stop)) {
        const Courier before = courier;
        courier_work(&courier, false);
        log_change("posting", before.post_trouble, courier.post_trouble);
        log_change("syncing", before.sync_trouble, courier.sync_trouble);
        g_usleep(G_USEC_PER_SEC / 2);
    }
    courier_clear(&courier);
    return CLI_OK;
}

const CliCommand cli_cmd_service = {"Keep delivering reports and syncing, with no window open",
                                    run};
