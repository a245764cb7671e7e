/* oledqc burnin list: lists the runs. */
#include "reports/records/run_sheets.h"
#include "station/cli/burnin/commands.h"
#include "station/cli/burnin/run_helpers.h"
#include "station/cli/print.h"

#define CLOSED_RUNS_LISTED 20

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    gboolean all = FALSE;
    const GOptionEntry entries[] = {
        OPTION_FLAG("all", &all, "List every closed run, not only the last 20"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, entries, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(Store) store = options_store(&options, &error);
    g_autoptr(GArray) runs =
        store ? runs_list(store, all ? G_MAXINT32 : CLOSED_RUNS_LISTED, &error) : NULL;
    if (!runs)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_of_runs(runs);
    print_sheet(sheet, &options);
    if (runs->len > 0)
        burnin_warn_if_no_service(&options, &g_array_index(runs, BurninRun, 0));
    return CLI_OK;
}

const CliCommand burnin_list_command = {
    .name = "list",
    .summary = "List the runs, with their time left",
    .purpose = "Lists the open runs and the newest closed ones.",
    .examples = {"oledqc burnin list"},
    .run = run,
};
