/* oledqc demo: fills a database with simulated lots. */
#include "reports/records/json.h"
#include "station/cli/options.h"
#include "station/sim/demo.h"

#include <stdio.h>

static void print_line(const Lot *lot)
{
    printf("%s  %s: %s (simulated)\n", lot->received, lot->code, status_names[lot->status]);
    fflush(stdout);
}

static void print_json(const Lot *lot)
{
    cli_print_json(json_of_lot(lot));
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, NULL, 0))
        return CLI_BAD_INPUT;
    if (!options.database)
        return cli_error(CLI_BAD_INPUT,
                         "--db is needed, since the demonstration takes a database of its own");
    const Settings settings = {
        .fixture = "sim", .exposure_scans = 10, .database = options.settings.database};
    g_autoptr(GError) error = NULL;
    g_autoptr(Table) demo = demo_load(&error);
    options_warn_of_new_database(&options);
    if (!demo || !demo_make(demo, &settings, options.json ? print_json : print_line, &error))
        return cli_fail(error);
    return CLI_OK;
}

const CliCommand cli_cmd_demo = {
    .name = "demo",
    .group = GROUP_SETUP,
    .summary = "Fill a database with months of simulated lots",
    .purpose = "Inspects months of lots on the virtual bench, so that the reports and the window "
               "have something to show. It needs a database of its own.",
    .examples = {"oledqc demo --db demo.db"},
    .run = run,
};
