/* oledqc burnin: lists the subcommands in burnin/. */
#include "station/cli/burnin/commands.h"

static const CliCommand *const subcommands[] = {
    &burnin_profiles_command, &burnin_start_command,
    &burnin_list_command,     &burnin_show_command,
    &burnin_rack_command,     &burnin_test_command,
    &burnin_confirm_command,  &burnin_pause_command,
    &burnin_resume_command,   &burnin_abort_command,
    &burnin_drop_command,     &burnin_schedules_command,
    &burnin_fixtures_command, NULL,
};

const CliCommand cli_cmd_burnin = {
    .name = "burnin",
    .group = GROUP_BURNIN,
    .summary = "Order and follow burn-in, reliability and lifetime runs",
    .purpose = "Orders runs, shows how they are going, and takes the operator's answers. 'oledqc "
               "service' carries the runs out.",
    .examples = {"oledqc burnin start --part QG-2864KSWEG01 --profile hot-running",
                 "oledqc burnin list"},
    .subcommands = subcommands,
};
