#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_drift, .measured = true}, argc, argv);
}

const CliCommand cli_cmd_drift = {"Lots inside their limits but unlike the part's history", run};
