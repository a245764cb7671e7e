/* oledqc yield: prints yields. */
#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return query_command_run(&(QueryCommand){.query = query_yield, .default_by = "lot"}, argc,
                             argv);
}

const CliCommand cli_cmd_yield = {
    .name = "yield",
    .group = GROUP_REPORTS,
    .summary = "Show first-pass and final yield, and defective parts per million",
    .purpose = "Shows the share of units that passed at the first attempt and in the end, for each "
               "lot or other group.",
    .examples = {"oledqc yield --by supplier"},
    .run = run,
};
