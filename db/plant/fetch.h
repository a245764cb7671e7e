/* Fetches what a station must know of the other stations. remote.h reads it afterwards. Only db/
 * includes this header. */
#ifndef DB_PLANT_FETCH_H
#define DB_PLANT_FETCH_H

#include "db/plant/sync_state.h"

/* Fetches the plant's names of suppliers, and then the new lots and switching orders of each other
 * station. Returns false with `error` set on failure. What was fetched before that stays stored. */
bool fetch_news(const Sync *sync, GError **error);

#endif
