/* oledqc audit: prints the audit trail. */
#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return query_command_run(&(QueryCommand){.query = query_audit, .all_submissions = true}, argc,
                             argv);
}

const CliCommand cli_cmd_audit = {
    .name = "audit",
    .group = GROUP_QA,
    .summary = "Show the audit trail",
    .purpose = "Lists the verdicts and QA's decisions, with who made each, when and why.",
    .examples = {"oledqc audit --lot L1"},
    .run = run,
};
