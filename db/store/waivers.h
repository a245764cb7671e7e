/* QA's waivers. Each one excuses a check for which this station lacks the equipment. */
#ifndef DB_STORE_WAIVERS_H
#define DB_STORE_WAIVERS_H

#include "db/store/audit.h"

/* Lists the ACTION_WAIVE entries that are in force, oldest first. Each one's value is the name of a
 * Check. The plant's database has none, because a waiver belongs to one station. Returns a new
 * array of AuditEntry, which the caller unrefs, or NULL with `error` set. */
GArray *waivers_list(Store *store, GError **error);

#endif
