/* oledqc pareto: prints the defects by frequency. */
#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return query_command_run(&(QueryCommand){.query = query_pareto, .default_by = "all"}, argc,
                             argv);
}

const CliCommand cli_cmd_pareto = {
    .name = "pareto",
    .group = GROUP_REPORTS,
    .summary = "List the defects, most frequent first",
    .purpose = "Counts each kind of defect, so that you can see which matter most.",
    .examples = {"oledqc pareto --part QG-2864KSWEG01"},
    .run = run,
};
