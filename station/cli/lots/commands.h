/* The subcommands of `oledqc lots`. */
#ifndef STATION_CLI_LOTS_COMMANDS_H
#define STATION_CLI_LOTS_COMMANDS_H

#include "station/cli/command.h"

extern const CliCommand lots_list_command;
extern const CliCommand lots_show_command;
extern const CliCommand lots_picks_command;
extern const CliCommand lots_import_command;
extern const CliCommand lots_dispose_command;
extern const CliCommand lots_resubmit_command;
extern const CliCommand lots_correct_command;
extern const CliCommand lots_hold_command;
extern const CliCommand lots_release_command;
extern const CliCommand lots_reject_command;
extern const CliCommand lots_cancel_command;

#endif
