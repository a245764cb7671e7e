/* The views, which are the same at a station and at the plant. Only db/ includes this header. */
#ifndef DB_SCHEMA_VIEWS_H
#define DB_SCHEMA_VIEWS_H

#include "db/sql/connection.h"

/* Makes this release's views in place of any older ones. Views that users have added stay as they
 * are. Call it inside a writing transaction. A failure shows at store_end(). */
void views_renew(Store *store);

#endif
