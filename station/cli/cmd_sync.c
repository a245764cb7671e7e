#include "reports/delivery/background_sync.h"
#include "station/cli/options.h"

#include <stdio.h>

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given = NULL;
    gboolean prepare = FALSE;
    const GOptionEntry own[] = {
        {"url", 0, 0, G_OPTION_ARG_STRING, &given, "In place of station.ini's", "postgresql://..."},
        {"init", 0, 0, G_OPTION_ARG_NONE, &prepare, "Make the plant's tables, and copy nothing",
         NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, own, NULL, 0))
        return CLI_BAD_INPUT;
    const char *url = given ? given : options.settings.to.plant_url;
    if (!url || !plant_is_url(url))
        return cli_error(
            CLI_BAD_INPUT,
            "give --url postgresql://user@host/name, or fill in [plant] in station.ini");
    g_autoptr(GError) error = NULL;
    Synced synced = {0};
    g_autoptr(GArray) conflicts = NULL;
    g_autoptr(Store) store = prepare
                                 ? plant_open(url, true, &error)
                                 : store_open(settings_database(&options.settings), true, &error);
    if (!store || (!prepare && !background_sync_plant(store, &options.settings, url, NULL, &synced,
                                                      &conflicts, &error)))
        return cli_fail(error);
    json_auto_t *listed = json_array();
    for (guint i = 0; conflicts && i < conflicts->len; i++) {
        const Conflict *c = &g_array_index(conflicts, Conflict, i);
        cli_error(CLI_OK, "%s", c->text);
        json_array_append_new(
            listed, json_pack("{ss ss ss}", "lot", c->lot, "station", c->station, "text", c->text));
    }
    if (!options.json && synced.attempts_recovered + synced.runs_recovered > 0)
        printf("Took back %d tests and %d runs that the backup lacked.\n",
               (int)synced.attempts_recovered, (int)synced.runs_recovered);
    if (options.json)
        cli_print_json(json_pack(
            "{sI sI sI sI sI sI sI sI sO}", "station", (json_int_t)synced.station, "runs_sent",
            (json_int_t)synced.runs_sent, "lots_sent", (json_int_t)synced.lots_sent,
            "attempts_sent", (json_int_t)synced.attempts_sent, "lots_received",
            (json_int_t)synced.lots_received, "orders_received", (json_int_t)synced.orders_received,
            "attempts_recovered", (json_int_t)synced.attempts_recovered, "runs_recovered",
            (json_int_t)synced.runs_recovered, "conflicts", listed));
    else if (prepare)
        puts("The plant's tables are ready");
    else
        printf("Sent %d lots with %d tests, and %d runs. Received %d lots and %d orders on "
               "switching.\n",
               (int)synced.lots_sent, (int)synced.attempts_sent, (int)synced.runs_sent,
               (int)synced.lots_received, (int)synced.orders_received);
    return CLI_OK;
}

const CliCommand cli_cmd_sync = {
    "Copy results to the plant's PostgreSQL, and fetch other stations' verdicts", run};
