/* oledqc histogram: prints histograms of the measurements. */
#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return query_command_run(&(QueryCommand){.query = query_histogram, .takes_measure = true}, argc,
                             argv);
}

const CliCommand cli_cmd_histogram = {
    .name = "histogram",
    .group = GROUP_REPORTS,
    .summary = "Show each measurement's histogram",
    .purpose = "Shows how the readings of each measurement are distributed.",
    .examples = {"oledqc histogram --part QG-2864KSWEG01 --measure luminance"},
    .run = run,
};
