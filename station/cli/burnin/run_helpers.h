/* What several subcommands of `oledqc burnin` need for the run that they name. */
#ifndef STATION_CLI_BURNIN_RUN_HELPERS_H
#define STATION_CLI_BURNIN_RUN_HELPERS_H

#include "db/store/runs.h"
#include "station/cli/options.h"

/* Returns the run's number, which is the command's one operand. Prints the cause and returns 0 if
 * it is missing or is not a number. */
uint32_t burnin_run_number(int argc, char **argv);

/* Warns if the run is still open and no service is carrying out this database's runs. */
void burnin_warn_if_no_service(const Options *options, const BurninRun *run);

#endif
