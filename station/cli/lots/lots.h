/* The subcommands of `oledqc lots`, each run as a CliCommand is. */
#ifndef STATION_CLI_LOTS_LOTS_H
#define STATION_CLI_LOTS_LOTS_H

#include "station/cli/options.h"

/* reading.c */
CliStatus lots_list(int argc, char **argv);
CliStatus lots_show(int argc, char **argv);
CliStatus lots_picks(int argc, char **argv);
/* importing.c */
CliStatus lots_import(int argc, char **argv);
/* deciding.c */
CliStatus lots_dispose(int argc, char **argv);
CliStatus lots_resubmit(int argc, char **argv);
CliStatus lots_correct(int argc, char **argv);

/* Opens the store and finds the lot that the first operand names. `submission` may be NULL. */
Store *lots_open(const Options *options, int argc, char **argv, const char *submission, Lot *lot,
                 GError **error);

#endif
