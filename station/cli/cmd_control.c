/* oledqc control: prints control charts. */
#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return query_command_run(&(QueryCommand){.query = query_control, .takes_measure = true}, argc,
                             argv);
}

const CliCommand cli_cmd_control = {
    .name = "control",
    .group = GROUP_REPORTS,
    .summary = "Show control charts across lots",
    .purpose = "Shows each measurement from lot to lot, with its control limits.",
    .examples = {"oledqc control --part QG-2864KSWEG01 --measure ibat"},
    .run = run,
};
