/* oledqc gauge: lists the subcommands in gauge/. */
#include "station/cli/gauge/commands.h"

static const CliCommand *const subcommands[] = {
    &gauge_run_command,
    &gauge_import_command,
    NULL,
};

const CliCommand cli_cmd_gauge = {
    .name = "gauge",
    .group = GROUP_SETUP,
    .summary = "Study the station's repeatability and reproducibility",
    .purpose = "Runs or imports a gauge R&R study, and judges it by ANOVA.",
    .examples = {"oledqc gauge run --part QG-2864KSWEG01 --units 3 --operators Li,Ana --trials 2 "
                 "--out study.csv"},
    .subcommands = subcommands,
};
