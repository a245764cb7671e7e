/* The subcommands of `oledqc burnin`. */
#ifndef STATION_CLI_BURNIN_COMMANDS_H
#define STATION_CLI_BURNIN_COMMANDS_H

#include "station/cli/command.h"

extern const CliCommand burnin_profiles_command;
extern const CliCommand burnin_start_command;
extern const CliCommand burnin_list_command;
extern const CliCommand burnin_show_command;
extern const CliCommand burnin_rack_command;
extern const CliCommand burnin_test_command;
extern const CliCommand burnin_confirm_command;
extern const CliCommand burnin_pause_command;
extern const CliCommand burnin_resume_command;
extern const CliCommand burnin_abort_command;
extern const CliCommand burnin_drop_command;
extern const CliCommand burnin_schedules_command;
extern const CliCommand burnin_fixtures_command;

#endif
