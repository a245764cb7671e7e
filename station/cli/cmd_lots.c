/* oledqc lots: lists the subcommands in lots/. */
#include "station/cli/lots/commands.h"

static const CliCommand *const subcommands[] = {
    &lots_list_command,    &lots_show_command,     &lots_picks_command,   &lots_import_command,
    &lots_dispose_command, &lots_resubmit_command, &lots_correct_command, &lots_hold_command,
    &lots_release_command, &lots_reject_command,   &lots_cancel_command,  NULL,
};

const CliCommand cli_cmd_lots = {
    .name = "lots",
    .group = GROUP_INSPECTION,
    .summary = "List, show and import lots, and record QA's decisions",
    .purpose = "Shows the lots that are on record, imports lots from a table, and records what QA "
               "decides about them. Every decision needs --name and --reason, for the audit trail.",
    .examples = {"oledqc lots list", "oledqc lots show L1"},
    .subcommands = subcommands,
};
