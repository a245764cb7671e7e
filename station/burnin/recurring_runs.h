/* Makes the runs that schedules call for. */
#ifndef STATION_BURNIN_RECURRING_RUNS_H
#define STATION_BURNIN_RECURRING_RUNS_H

#include "config/src/settings.h"
#include "db/store.h"

/* Stores a run for each schedule that is due. If a schedule fails, the others are still served, and
 * it returns false with the first failure in `error`. */
bool recurring_runs_start_due(Store *store, const Settings *settings, GError **error);

#endif
