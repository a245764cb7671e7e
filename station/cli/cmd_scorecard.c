#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_scorecard, .by = "supplier"}, argc, argv);
}

const CliCommand cli_cmd_scorecard = {"Lot acceptance and yield, by supplier or otherwise", run};
