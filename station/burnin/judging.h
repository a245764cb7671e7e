/* Applies run_verdict.h to an open run: it reads the facts from the store, and puts the verdicts
 * into the context. A failure of the store sets ctx->failure. */
#ifndef STATION_BURNIN_JUDGING_H
#define STATION_BURNIN_JUDGING_H

#include "station/burnin/run_context.h"

/* Notes each unit's first luminance, and takes the units that failed their first test out of the
 * run. */
void judging_screen_first_tests(RunContext *ctx);

/* Takes a unit that cannot be tested out of the run. It fails if its attempts have proved a defect.
 * Otherwise it is inconclusive, with that cause. */
void judging_drop_untestable(RunContext *ctx, RunUnit *unit, const char *cause);

/* Judges the remaining units and the run, gives up the run's equipment, and enters PHASE_DONE. */
void judging_close_run(RunContext *ctx);

#endif
