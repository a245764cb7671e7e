/* A run's stress: what time it is credited with, and when its modules are lit, refreshed and
 * read. */
#ifndef STATION_BURNIN_STRESS_H
#define STATION_BURNIN_STRESS_H

#include "station/burnin/run_context.h"

/* Returns the seconds since the last poll that count for the run, and starts a new interval. They
 * count only if all was well then and is `well` now, and if this poll is not too late. With `lit`,
 * the result is the shortest time that the host or any fixture has measured. The wall clock plays
 * no part. */
double stress_credit(RunContext *ctx, bool well, bool lit);

/* Does one poll's work for a run in PHASE_STRESS. After the last step it enters the next phase. */
void stress_step(RunContext *ctx);

#endif
