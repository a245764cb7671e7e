/* Takes a run from one phase to the next. */
#ifndef STATION_BURNIN_PHASES_H
#define STATION_BURNIN_PHASES_H

#include "station/burnin/run_context.h"

/* Does one poll's work for a run: checks its equipment, does what its phase needs, and stores the
 * changes. It sets ctx->wait_s and ctx->idle. A failure of the store sets ctx->failure. */
void phases_step(RunContext *ctx);

#endif
