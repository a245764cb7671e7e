/* The station's SQLite database. Whatever a function here reports as done is synced to disk. */
#ifndef DB_STORE_H
#define DB_STORE_H

#include "db/record.h"

#define STORE_ERROR (store_error_quark())
GQuark store_error_quark(void);

typedef enum {
    STORE_ERROR_INPUT, /* the request, or the file named, is wrong */
    STORE_ERROR_IO,
    STORE_ERROR_NO_LOT,
} StoreError;

typedef struct Store Store;

/* Without `create`, a file that does not exist reads as empty and is not made. */
Store *store_open(const char *path, bool create, GError **error);
void store_close(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_close)

/* lots.c */
/* Refuses a simulated lot among real ones, and the reverse. Sets its id. */
bool store_add_lot(Store *store, Lot *lot, GError **error);
bool store_find_lot(Store *store, const char *code, Lot *lot, GError **error);
/* Of Lot, oldest first. */
GArray *store_list_lots(Store *store, GError **error);

/* units.c */
/* Stores an attempt at the lot's next sample, and `lot`'s status with it. Sets unit->attempt. Fails
 * when another program has taken that sample. */
bool store_add_unit(Store *store, const Lot *lot, const Part *part, Unit *unit, GError **error);
/* Of Unit: every attempt in order, up to where `lot` was when it was read. */
GArray *store_list_units(Store *store, const Lot *lot, bool with_evidence, GError **error);

/* yield.c */
extern const char *const yield_groupings[];

typedef struct {
    char key[RECORD_TEXT];
    int64_t tested, passed_first;
    bool simulated;
} Yield;

/* Of Yield. `grouping` is a place in yield_groupings; `part` and the date `since` may be NULL. */
GArray *store_yield(Store *store, int grouping, const char *part, const char *since,
                    GError **error);

#endif
