/* QA's standing waivers, each of a check for which this station lacks the equipment. */
#ifndef DB_STORE_WAIVERS_H
#define DB_STORE_WAIVERS_H

#include "db/store/audit.h"

/* Returns a new array of the ACTION_WAIVE entries that are in force, or NULL on error. Each one's
 * value is the name of a Check. The plant's database has none, since they belong to a station. */
GArray *waivers_list(Store *store, GError **error);

#endif
