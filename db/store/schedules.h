/* Standing orders that make runs. */
#ifndef DB_STORE_SCHEDULES_H
#define DB_STORE_SCHEDULES_H

#include "db/store/store.h"

#define RULE_EACH_LOT "each accepted lot"

/* The strings are interned. */
typedef struct {
    int64_t id;
    const char *rule, *part, *profile, *profile_text, *operator_name;
    uint32_t pieces;
    int64_t next; /* seconds since 1970; or for RULE_EACH_LOT, the last audit entry looked at */
} Schedule;

/* Of Schedule: those in force. */
GArray *schedules_list(Store *store, GError **error);

/* These belong between store_begin() and store_end(). */
/* One for RULE_EACH_LOT starts with the next lot to be accepted. */
void schedule_add(Store *store, Schedule *schedule);
void schedule_save_next(Store *store, const Schedule *schedule);
void schedule_end(Store *store, int64_t id);
/* Moves `next` past the next acceptance of a lot of its part, and gives that lot; or else id 0. */
void schedule_next_lot(Store *store, Schedule *schedule, Lot *lot);

#endif
