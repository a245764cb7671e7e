/* Syncs a station's file with the plant's database. */
#ifndef DB_PLANT_SYNC_H
#define DB_PLANT_SYNC_H

#include "db/plant/sync_state.h"

/* Sends what is new in `local`, and then fetches what is new from the other stations. A restored
 * file first takes back what it lacks. `plant` comes from plant_open() with `writing`, and `name`
 * is the station's name there. It fills `synced` with what it has done.
 *
 * Another thread may set `*stop` to end the sending after the current batch. `stop` may be NULL.
 * Returns false with `error` set on failure. It is safe to cut a sync short anywhere and run it
 * again. */
bool plant_sync(Store *local, Store *plant, const char *name, const int *stop, SyncCounts *synced,
                GError **error);

#endif
