/* Finds the lots that two stations have judged differently. A sync never merges such lots, so
 * people must be told of them. */
#ifndef DB_PLANT_CONFLICTS_H
#define DB_PLANT_CONFLICTS_H

#include "db/model/audit_entry.h"
#include "db/sql/connection.h"

typedef struct {
    char lot[RECORD_TEXT];     /* This is the lot's code. */
    char station[RECORD_TEXT]; /* This is the name of the other station. */
    char text[AUDIT_TEXT];     /* This says what differs and what to do, in the user's language. */
} LotConflict;

/* Lists the lots on which this station and another disagreed at the last plant_sync(). Returns a
 * new array of LotConflict, which the caller unrefs, or NULL with `error` set. */
GArray *plant_conflicts(Store *local, Store *plant, GError **error);

#endif
