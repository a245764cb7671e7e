#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_control, .measured = true}, argc, argv);
}

const CliCommand cli_cmd_control = {"Control charts across lots", run};
