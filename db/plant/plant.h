/* The plant's shared PostgreSQL database. See docs/plant.md. */
#ifndef DB_PLANT_PLANT_H
#define DB_PLANT_PLANT_H

#include "db/store/audit.h"

/* A row's id there is its station's number times this, plus its id at the station. */
#define PLANT_SPAN (INT64_C(1) << 40)

bool plant_is_url(const char *text);

/* schema.c: with `writing`, for plant_sync(), and it makes the tables if they are not there,
 * or upgrades them if the role owns them.
 * Without, it is a store to read from. */
Store *plant_open(const char *url, bool writing, GError **error);

/* sync.c */
typedef struct {
    int64_t station; /* its number */
    int64_t lots_sent, attempts_sent, runs_sent, lots_received, orders_received;
    int64_t attempts_recovered, runs_recovered; /* by a restored file */
} Synced;

/* Sends what is new, and then fetches. It may be cut short anywhere and run again. `stop`, unless
 * it is NULL, is read between batches. */
bool plant_sync(Store *local, Store *plant, const char *name, const int *stop, Synced *synced,
                GError **error);

/* recover.c: marks a file as restored, until a sync has sent all that it holds. */
void recover_mark(Store *local, bool restored);
bool recover_is_due(Store *local);
/* Gives a restored file from before its station's first sync that station's name. */
bool recover_name(Store *local, Store *plant, GError **error);
/* Takes back what synced->station has sent and the file lacks: all of it or, where the two have
 * different results under one id or in one lot or run, nothing. */
bool recover_results(Store *local, Store *plant, Synced *synced, GError **error);

/* abroad.c: what plant_sync() has fetched. */
void remote_put_lot(Store *local, const char *station, const Lot *lot);
void remote_put_order(Store *local, const char *station, const Entry *order);
/* Sets `standing` to the Standing that this delivery has at another station, or to NOWHERE. A lot
 * with no receipt is taken for any that has its code, whatever the part and supplier. */
bool remote_standing(Store *local, const Lot *lot, int32_t *standing, GError **error);
/* Appends those of that part and supplier: Lot, with id 0, to the first array and Entry to the
 * second. */
void remote_append(Store *local, const char *part, const char *supplier, GArray *lots,
                   GArray *orders);

/* conflicts.c */
typedef struct {
    char lot[RECORD_TEXT], station[RECORD_TEXT];
    char text[AUDIT_TEXT]; /* what differs, and the remedy */
} Conflict;

/* Of Conflict: the lots on which this station and another disagree, as of the last plant_sync(). */
GArray *plant_conflicts(Store *local, Store *plant, GError **error);

#endif
