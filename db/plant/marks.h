/* The table `marks` of a station's file, by which the plant recognises that file. Only db/ includes
 * this header. Call these functions inside a transaction. A failure shows at store_end().
 *
 * Row 0 exists while the file is a restored backup. Row 1 is the station's UUID. Each later row is
 * a random mark that the file has sent with one batch. The plant keeps the last one, so a copy or
 * an older backup of the file is known by its lack of that mark. */
#ifndef DB_PLANT_MARKS_H
#define DB_PLANT_MARKS_H

#include "db/sql/connection.h"

/* Marks the file as restored from a backup, or removes that mark. */
void marks_set_restored(Store *local, bool restored);

/* Returns true if the file is marked as restored. */
bool marks_is_restored(Store *local);

/* Returns the station's UUID, which the caller frees, or NULL if the file has none yet. */
char *marks_get_uuid(Store *local);

/* Stores the station's UUID. It does nothing if the file already has one. */
void marks_set_uuid(Store *local, const char *uuid);

/* Stores the mark of a batch. The file must have its UUID. It does nothing if the mark is NULL or
 * is there already. */
void marks_add_batch(Store *local, const char *mark);

/* Returns true if the file has that mark. */
bool marks_contain(Store *local, const char *mark);

#endif
