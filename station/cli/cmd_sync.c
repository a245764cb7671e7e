/* oledqc sync: exchanges results with the plant's database. */
#include "reports/delivery/background_sync.h"
#include "station/cli/options.h"

#include <stdio.h>

static void print_json(const SyncCounts *synced, const GArray *conflicts)
{
    json_t *listed = json_array();
    for (guint i = 0; conflicts && i < conflicts->len; i++) {
        const LotConflict *conflict = &g_array_index(conflicts, LotConflict, i);
        json_array_append_new(listed, json_pack("{ss ss ss}", "lot", conflict->lot, "station",
                                                conflict->station, "text", conflict->text));
    }
    cli_print_json(json_pack(
        "{sI sI sI sI sI sI sI sI so}", "station", (json_int_t)synced->station, "runs_sent",
        (json_int_t)synced->runs_sent, "lots_sent", (json_int_t)synced->lots_sent, "attempts_sent",
        (json_int_t)synced->attempts_sent, "lots_received", (json_int_t)synced->lots_received,
        "orders_received", (json_int_t)synced->orders_received, "attempts_recovered",
        (json_int_t)synced->attempts_recovered, "runs_recovered",
        (json_int_t)synced->runs_recovered, "conflicts", listed));
}

static void print_counts(const SyncCounts *synced)
{
    if (synced->attempts_recovered + synced->runs_recovered > 0)
        printf("Took back %d tests and %d runs that the backup lacked.\n",
               (int)synced->attempts_recovered, (int)synced->runs_recovered);
    printf("Sent %d lots with %d tests, and %d runs. Received %d lots and %d orders on "
           "switching.\n",
           (int)synced->lots_sent, (int)synced->attempts_sent, (int)synced->runs_sent,
           (int)synced->lots_received, (int)synced->orders_received);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given = NULL;
    gboolean prepare = FALSE;
    const GOptionEntry entries[] = {
        OPTION_TEXT("url", &given, "postgresql://...",
                    "The plant's database, in place of the one in station.ini"),
        OPTION_FLAG("init", &prepare, "Only create the plant's tables"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    const char *url = given ? given : options.settings.to.plant_url;
    if (!url || !plant_is_url(url))
        return cli_error(
            CLI_BAD_INPUT,
            "give --url postgresql://user@host/name, or fill in [plant] in station.ini");
    g_autoptr(GError) error = NULL;
    SyncCounts synced = {0};
    g_autoptr(GArray) conflicts = NULL;
    g_autoptr(Store) store =
        prepare ? plant_open(url, true, &error) : options_create_store(&options, &error);
    if (!store || (!prepare && !background_sync_plant(store, &options.settings, url, NULL, &synced,
                                                      &conflicts, &error)))
        return cli_fail(error);
    for (guint i = 0; conflicts && i < conflicts->len; i++)
        cli_note("%s", g_array_index(conflicts, LotConflict, i).text);
    if (options.json)
        print_json(&synced, conflicts);
    else if (prepare)
        puts("The plant's tables are ready");
    else
        print_counts(&synced);
    return CLI_OK;
}

const CliCommand cli_cmd_sync = {
    .name = "sync",
    .group = GROUP_DATA,
    .summary = "Exchange results with the plant's PostgreSQL database",
    .purpose = "Copies this station's results to the plant's database, and fetches the other "
               "stations' verdicts.",
    .examples = {"oledqc sync"},
    .run = run,
};
