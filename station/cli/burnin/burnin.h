/* The subcommands of oledqc burnin. */
#ifndef STATION_CLI_BURNIN_BURNIN_H
#define STATION_CLI_BURNIN_BURNIN_H

#include "station/cli/print.h"

/* starting.c */
CliStatus burnin_profiles(int argc, char **argv);
CliStatus burnin_start(int argc, char **argv);
CliStatus burnin_schedules(int argc, char **argv);
/* reading.c */
CliStatus burnin_list(int argc, char **argv);
CliStatus burnin_show(int argc, char **argv);
CliStatus burnin_rack(int argc, char **argv);
/* The run's number, which is the one operand. Prints the cause and returns 0 without it. */
uint32_t burnin_operand(int argc, char **argv);
/* working.c */
CliStatus burnin_test(int argc, char **argv);
CliStatus burnin_confirm(int argc, char **argv);
CliStatus burnin_pause(int argc, char **argv);
CliStatus burnin_resume(int argc, char **argv);
CliStatus burnin_abort(int argc, char **argv);
CliStatus burnin_drop(int argc, char **argv);
/* fixtures.c */
CliStatus burnin_fixtures(int argc, char **argv);

#endif
