#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_audit, .historical = true}, argc, argv);
}

const CliCommand cli_cmd_audit = {"The audit trail", run};
