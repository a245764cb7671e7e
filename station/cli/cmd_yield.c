#include "station/cli/query.h"

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_yield, .by = "lot"}, argc, argv);
}

const CliCommand cli_cmd_yield = {"First-pass and final yield, and defective parts per million",
                                  run};
