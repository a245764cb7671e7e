/* oledqc scorecard: prints acceptance and yield by supplier. */
#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return query_command_run(&(QueryCommand){.query = query_scorecard, .default_by = "supplier"},
                             argc, argv);
}

const CliCommand cli_cmd_scorecard = {
    .name = "scorecard",
    .group = GROUP_REPORTS,
    .summary = "Show lot acceptance and yield for each supplier",
    .purpose =
        "Shows how many lots were accepted, and their yield, for each supplier or other group.",
    .examples = {"oledqc scorecard --since 2026-01-01"},
    .run = run,
};
