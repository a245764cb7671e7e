/* The subcommands of `oledqc gauge`. */
#ifndef STATION_CLI_GAUGE_COMMANDS_H
#define STATION_CLI_GAUGE_COMMANDS_H

#include "station/cli/command.h"

extern const CliCommand gauge_run_command;
extern const CliCommand gauge_import_command;

#endif
