/* Finds the lot that a subcommand of `oledqc lots` names, and prints it afterwards. */
#ifndef STATION_CLI_LOTS_NAMED_LOT_H
#define STATION_CLI_LOTS_NAMED_LOT_H

#include "station/cli/options.h"

/* Opens the database, and finds the lot that `code`, --delivery and --submission name. `code` may
 * be NULL if --delivery is given. `applies` chooses among deliveries that share a code, as for
 * store_require_lot_for(). The caller closes the store. Returns NULL with `error` set on
 * failure. */
Store *lots_open(const Options *options, const char *code, LotTest applies, Lot *lot,
                 GError **error);

/* Prints the lot as JSON or as text, as the options say. */
void lots_print(const Lot *lot, const Options *options);

#endif
