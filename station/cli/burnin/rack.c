/* oledqc burnin rack: lists the rack's sockets. */
#include "station/burnin/occupancy.h"
#include "station/cli/burnin/commands.h"
#include "station/cli/print.h"

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, NULL, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(Store) store = options_station_store(&options, &error);
    g_autoptr(Sheet) sheet = store ? occupancy_sheet(store, &options.settings, &error) : NULL;
    if (!sheet)
        return cli_fail(error);
    print_sheet(sheet, &options);
    return CLI_OK;
}

const CliCommand burnin_rack_command = {
    .name = "rack",
    .summary = "List the rack's sockets and what is in them",
    .purpose = "Lists every socket of the rack, with the run and the unit that it holds.",
    .examples = {"oledqc burnin rack"},
    .run = run,
};
