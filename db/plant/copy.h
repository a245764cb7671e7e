/* Copies rows of a shared table between a station's file and the plant. Only db/ includes this
 * header.
 *
 * The two databases have their columns in different orders, so every statement names them. Call
 * these functions inside a transaction on each database. A failure shows at store_end(). */
#ifndef DB_PLANT_COPY_H
#define DB_PLANT_COPY_H

#include "db/plant/sync_state.h"
#include "db/plant/tables.h"

/* Sends the station's rows that match `where`, in which ?1 is `first` and ?2 is `second`. A row
 * that the plant has already is updated if the table has an `update_key`, and otherwise left as it
 * is. Returns the number of rows that matched. */
int64_t copy_to_plant(const Sync *sync, SharedTable table, const char *where, int64_t first,
                      int64_t second);

/* What copy_from_plant() does with a row whose key the file has already. */
typedef enum {
    COPY_KEEP_EXISTING,   /* The file's row stays, and is compared with the plant's. */
    COPY_REPLACE_EXISTING /* The plant's row takes its place. */
} CopyMode;

typedef struct {
    int64_t stored;   /* This many rows were written to the file. */
    bool found_clash; /* A row that was kept differs from the plant's. */
} CopyResult;

/* Takes the plant's rows that match `where`, in which ? is `argument`, into the station's file.
 * Their sums are stored as 0, because the caller adds the units to them again. Sums and extremes
 * are not compared. */
CopyResult copy_from_plant(const Sync *sync, SharedTable table, CopyMode mode, const char *where,
                           int64_t argument);

#endif
