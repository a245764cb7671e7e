/* What code outside db/ includes to use the plant's shared PostgreSQL database. Each station stores
 * in its own file, and syncs that file with the plant. See docs/plant.md. */
#ifndef DB_PLANT_PLANT_H
#define DB_PLANT_PLANT_H

#include "db/plant/conflicts.h"
#include "db/plant/open.h"
#include "db/plant/remote.h"
#include "db/plant/sync.h"

#endif
