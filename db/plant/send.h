/* Sends a station's new results to the plant, in batches. Only db/ includes this header.
 *
 * Every change to a lot gives it the station's next stamp. The plant stores the last stamp that it
 * has of each station in the same transaction as the rows. So nothing is sent twice or missed,
 * wherever a sync is cut short. */
#ifndef DB_PLANT_SEND_H
#define DB_PLANT_SEND_H

#include "db/plant/sync_state.h"

/* Sends one batch of lots, and everything else that has changed, in one transaction at the plant.
 * It sets `more` to whether further lots may be waiting. Returns false with `error` set on failure.
 * It refuses a copy or an older backup of a file that has synced since, and it refuses to mix
 * simulated and real results. */
bool send_batch(const Sync *sync, bool *more, GError **error);

#endif
