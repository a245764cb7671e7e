#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_histogram, .measured = true}, argc, argv);
}

const CliCommand cli_cmd_histogram = {"Each measurement's histogram", run};
