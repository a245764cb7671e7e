/* oledqc capability: prints process capability. */
#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return query_command_run(
        &(QueryCommand){.query = query_capability, .default_by = "all", .takes_measure = true},
        argc, argv);
}

const CliCommand cli_cmd_capability = {
    .name = "capability",
    .group = GROUP_REPORTS,
    .summary = "Show each measurement's mean, spread, Cpk and Ppk",
    .purpose = "Shows how well each measurement stays within the limits of the part file.",
    .examples = {"oledqc capability --part QG-2864KSWEG01 --measure ibat"},
    .run = run,
};
