/* Puts a lot on hold where its sampling result alone must not release it. Call each function inside
 * the transaction that gives the cause. None of them updates the Lot that it is given, so the
 * caller reads that again. `name` signs the audit entries. */
#ifndef STATION_LOT_HOLDS_H
#define STATION_LOT_HOLDS_H

#include "db/store/audit.h"

/* Stores a hold, which stays in force until QA releases the lot. Returns false with `error` set if
 * the database fails. */
bool holds_add(Store *store, const Lot *lot, Hold hold, const char *name, const char *reason,
               GError **error);

/* Stores a hold, and puts the lot's report in the outbox. A lot that has no verdict yet is posted
 * only when it gets one. Returns false with `error` set if the database fails. */
bool holds_add_and_post(Store *store, const Lot *lot, Hold hold, const char *name,
                        const char *reason, GError **error);

/* Copies an audit entry to the previous submission and posts that one, if `lot` has no verdict and
 * the previous submission reads ACCEPTED. Other systems may not know of `lot` yet, and would go on
 * using the goods. holds_add() calls this itself. Returns false with `error` set if the database
 * fails. */
bool holds_copy_to_previous(Store *store, const Lot *lot, Action action, const char *value,
                            const char *name, const char *reason, GError **error);

/* Adds or lifts the holds that follow from the lot's own results. `closing` says that the lot has
 * just got its verdict. A hold that QA has released comes back only if its cause has changed.
 * Returns false with `error` set if the database fails. */
bool holds_review(Store *store, const Lot *lot, bool closing, const char *name, GError **error);

/* Call this when a delivery has just been cancelled. If it has failures, this holds the later
 * deliveries that may be the same goods and are already accepted. holds_review() holds the others
 * when they are accepted. Returns false with `error` set if the database fails. */
bool holds_follow_cancellation(Store *store, const Lot *cancelled, const char *name,
                               GError **error);

/* Gives a new submission the holds of the previous one that no screening can cure: those of a
 * failed run, and those of QA. Returns false with `error` set if the database fails. */
bool holds_carry_over(Store *store, const Lot *next, GError **error);

#endif
