/* What follows from a run's results: its report, and a hold on the delivery of its units. */
#ifndef STATION_BURNIN_FOLLOW_UP_H
#define STATION_BURNIN_FOLLOW_UP_H

#include "db/store/runs.h"

/* Holds the delivery of a run whose failure is certain, and puts that lot's report in the outbox. A
 * run does so only once, and a run without a delivery does nothing. Call it in the transaction that
 * stores the failure. Returns false with `error` set on failure. */
bool follow_up_hold_delivery(Store *store, const BurninRun *run, GError **error);

/* Puts the run's report in the outbox, and holds its delivery if it has failed. Call it in the
 * transaction that stores the run as closed. Returns false with `error` set on failure. */
bool follow_up_closed_run(Store *store, const BurninRun *run, GError **error);

#endif
