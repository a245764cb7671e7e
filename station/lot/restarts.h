/* A new draw could pass by the failures that an earlier inspection of the same goods had found. */
#ifndef STATION_LOT_RESTARTS_H
#define STATION_LOT_RESTARTS_H

#include "db/store/store.h"

/* For a first submission that has just been accepted. Sets `reason` to a new string that names such
 * an earlier inspection, or to NULL if there is none. */
bool restarts_explain(Store *store, const Lot *lot, char **reason, GError **error);

/* Returns a new array of Lot, or NULL on error: the later deliveries that may be the goods of a
 * cancelled one. They are its supplier's next delivery, that supplier's next accepted one, and any
 * from another supplier up to then that has the same quantity. */
GArray *restarts_list_successors(Store *store, const Lot *cancelled, GError **error);
/* For one of those. Sets `reason` to a new string if `cancelled` has failures for which the
 * successor has not been held before, or else to NULL. */
bool restarts_explain_successor(Store *store, const Lot *cancelled, const Lot *successor,
                                char **reason, GError **error);

#endif
