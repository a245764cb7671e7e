/* oledqc post: tries each undelivered report once. */
#include "reports/delivery/post.h"
#include "station/cli/print.h"

#include <stdio.h>

static void print_failure(const Message *message, Channel channel)
{
    if (message->deliveries[channel].state != SEND_SENT)
        print_delivery(message, channel);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *url = NULL;
    const GOptionEntry entries[] = {
        OPTION_TEXT("url", &url, "URL", "Send to this URL in place of the one in station.ini"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    g_autofree char *cause = url ? destinations_set_url(&options.settings.to, url) : NULL;
    if (cause)
        return cli_error(CLI_BAD_INPUT, "--url: %s", cause);
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_station_store(&options, &error);
    PostRound round = {.to = &options.settings.to, .now = true, .tell = print_failure};
    if (!store || !post_round(store, &round, &error))
        return cli_fail(error);
    const int64_t left = outbox_count_undelivered(store);
    if (left != 0 && !post_channels(round.to))
        return cli_error(CLI_BAD_INPUT, "reports wait, but no destination is set; give --url, or "
                                        "fill in [post] in station.ini");
    if (options.json)
        cli_print_json(json_pack("{si si si sI}", "sent", round.sent, "failed", round.failed,
                                 "parked", round.parked, "left", (json_int_t)left));
    else
        printf("Sent %d, failed %d, parked %d. Undelivered: %" G_GINT64_FORMAT "%s\n", round.sent,
               round.failed, round.parked, left, left ? "; 'oledqc outbox' says why" : "");
    return left == 0 ? CLI_OK : CLI_NO_VERDICT;
}

const CliCommand cli_cmd_post = {
    .name = "post",
    .group = GROUP_DATA,
    .summary = "Try to send each undelivered report now",
    .purpose = "Tries once to send every report in the outbox to the destinations in station.ini.",
    .examples = {"oledqc post"},
    .run = run,
};
