#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = question_control, .measured = true}, argc, argv);
}

const CliCommand cli_cmd_control = {"Control charts across lots", run};
