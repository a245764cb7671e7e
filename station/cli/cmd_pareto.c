#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_pareto, .by = "all"}, argc, argv);
}

const CliCommand cli_cmd_pareto = {"The defects, commonest first", run};
