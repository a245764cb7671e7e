#include "station/cli/lots/lots.h"

static CliStatus run(int argc, char **argv)
{
    static const CliChoice choices[] = {
        {"list", {"Every lot", lots_list}},
        {"show", {"One lot, with its units", lots_show}},
        {"picks", {"Its sample, in picking order", lots_picks}},
        {"import", {"Read receipts and past inspections from a table", lots_import}},
        {"dispose", {"QA: return a rejected lot, screen it, or use it as it is", lots_dispose}},
        {"resubmit", {"QA: take a screened lot back", lots_resubmit}},
        {"correct", {"QA: void an attempt, or correct an imported row", lots_correct}},
        {0}};
    return cli_branch(choices, argc, argv);
}

const CliCommand cli_cmd_lots = {"List, show and import lots; QA's decisions on them", run};
