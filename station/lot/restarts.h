/* Finds an earlier inspection that had failures and may have been of the same goods. Without this,
 * starting a lot again would draw a new sample, which could miss those failures. */
#ifndef STATION_LOT_RESTARTS_H
#define STATION_LOT_RESTARTS_H

#include "station/lot/hold_cause.h"

/* Sets `cause` to such an earlier inspection of `lot`, or to an empty cause if there is none. `lot`
 * is a first submission that has just been accepted. Returns false with `error` set if the database
 * fails. */
bool restarts_find_cause(Store *store, const Lot *lot, HoldCause *cause, GError **error);

/* Lists the later deliveries that may be the goods of a cancelled one. They are its supplier's next
 * delivery, that supplier's next accepted delivery, and those from other suppliers up to then that
 * have the same quantity. Returns a new array of Lot, which the caller unrefs, or NULL with `error`
 * set. */
GArray *restarts_list_successors(Store *store, const Lot *cancelled, GError **error);

/* Sets `cause` to the reason for holding one of those successors. It is empty if `cancelled` has no
 * failures, or if the successor was already held for them while `cancelled` was still open. Returns
 * false with `error` set if the database fails. */
bool restarts_find_successor_cause(Store *store, const Lot *cancelled, const Lot *successor,
                                   HoldCause *cause, GError **error);

#endif
