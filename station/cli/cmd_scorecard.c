#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = question_scorecard, .by = "supplier"}, argc, argv);
}

const CliCommand cli_cmd_scorecard = {"Lot acceptance and yield, by supplier or otherwise", run};
