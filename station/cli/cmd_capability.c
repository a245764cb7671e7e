#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_capability, .by = "all", .measured = true}, argc, argv);
}

const CliCommand cli_cmd_capability = {"Each measurement's mean, spread, Cpk and Ppk", run};
