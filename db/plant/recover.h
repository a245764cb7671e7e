/* Brings a restored file up to date from the plant. Only db/ includes this header.
 *
 * A restored file lacks what its station sent after the backup, and would give the ids of those
 * rows to new ones. So its first sync takes them back. */
#ifndef DB_PLANT_RECOVER_H
#define DB_PLANT_RECOVER_H

#include "db/plant/sync_state.h"

/* A backup from before a station's first sync has no UUID. This gives the file the UUID of the
 * station that has sent one of its lots, runs or orders, if there is such a station. Returns false
 * with `error` set on failure. */
bool recover_uuid(const Sync *sync, GError **error);

/* Takes back, in one transaction, everything that the station has sent and the file lacks. Returns
 * false with `error` set on failure, and the file is then unchanged. It fails if the file and the
 * plant have different rows under one id, or if each has gained results in the same lot or run. */
bool recover_results(const Sync *sync, GError **error);

#endif
