/* oledqc drift: prints the lots that differ from their part's history. */
#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return query_command_run(&(QueryCommand){.query = query_drift, .takes_measure = true}, argc,
                             argv);
}

const CliCommand cli_cmd_drift = {
    .name = "drift",
    .group = GROUP_REPORTS,
    .summary = "List lots that are within limits but unlike the part's history",
    .purpose = "Finds lots whose measurements differ from earlier lots of the part, which may mean "
               "that the supplier has changed something.",
    .examples = {"oledqc drift --part QG-2864KSWEG01"},
    .run = run,
};
