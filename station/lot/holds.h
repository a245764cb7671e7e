/* Puts a lot on hold where its sampling plan's result alone must not release it. Call each function
 * inside the transaction that gives the cause. None of them changes `lot`: read it again. */
#ifndef STATION_LOT_HOLDS_H
#define STATION_LOT_HOLDS_H

#include "db/store/audit.h"

/* Stores a hold, which then stands until QA releases the lot. */
bool holds_add(Store *store, const Lot *lot, Hold hold, const char *name, const char *reason,
               GError **error);

/* The same, and posts the lot's report. A lot that has no verdict yet is posted when it gets one.
 */
bool holds_add_and_post(Store *store, const Lot *lot, Hold hold, const char *name,
                        const char *reason, GError **error);

/* A submission that has no verdict may not have been posted or sent to the plant. If the one before
 * it reads ACCEPTED, this gives that one the entry too, and posts it. holds_add() does so by
 * itself. */
bool holds_reach_back(Store *store, const Lot *lot, Action action, const char *value,
                      const char *name, const char *reason, GError **error);

/* Brings the holds that follow from the lot's own units up to date with its results and status.
 * `closing` says that it has just got its verdict. A hold that QA has released comes back only if
 * its cause has changed. */
bool holds_review(Store *store, const Lot *lot, bool closing, const char *name, GError **error);

/* If a delivery that has just been cancelled has failures, this holds the later ones that may be
 * the same goods and have been accepted already. The others are held when they are accepted. */
bool holds_follow_cancellation(Store *store, const Lot *cancelled, const char *name,
                               GError **error);

/* Gives the next submission the holds that no screening can cure: those of a run, and QA's. */
bool holds_carry_over(Store *store, const Lot *next, GError **error);

#endif
