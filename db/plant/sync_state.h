/* The state that the stages of one sync share, and the counts that the sync reports. */
#ifndef DB_PLANT_SYNC_STATE_H
#define DB_PLANT_SYNC_STATE_H

#include "db/sql/connection.h"

/* A row's id at the plant is its station's number times PLANT_SPAN, plus its id at the station. So
 * in SQL, `id >> 40` is the number of the station. */
#define PLANT_SPAN (INT64_C(1) << 40)

/* What one sync has done. */
typedef struct {
    int64_t station; /* This is the station's number at the plant. */
    int64_t lots_sent, attempts_sent, runs_sent;
    int64_t lots_received, orders_received;     /* These came from other stations. */
    int64_t attempts_recovered, runs_recovered; /* A restored file took these back. */
} SyncCounts;

typedef struct {
    Store *local, *plant;
    const char *station_name;
    int64_t id_base; /* Adding this to an id of the station gives its id at the plant. */
    bool restored;   /* The file was restored from a backup, and has sent nothing since. */
    SyncCounts *counts;
} Sync;

#endif
