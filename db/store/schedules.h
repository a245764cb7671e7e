/* Stores schedules, which make runs at set times or for each accepted lot. Call the functions that
 * return nothing between store_begin() and store_end(), which reports their failure. */
#ifndef DB_STORE_SCHEDULES_H
#define DB_STORE_SCHEDULES_H

#include "db/model/lot.h"
#include "db/sql/connection.h"

/* The rule of a schedule that makes a run for each accepted lot of its part. */
#define RULE_EACH_LOT "each accepted lot"

/* The strings of a schedule that was read from the store are interned. */
typedef struct {
    int64_t id;
    const char *rule; /* It is RULE_EACH_LOT, or a rule that calendar_next() reads. */
    const char *part, *profile, *profile_text, *operator_name;
    uint32_t pieces;
    /* The next due time in seconds since 1970. For RULE_EACH_LOT it is the id of the last audit
     * entry that has been dealt with. */
    int64_t next;
} Schedule;

/* Returns whether the schedule's rule is RULE_EACH_LOT. */
bool schedule_is_for_each_lot(const Schedule *schedule);

/* Lists the schedules that have not been ended, oldest first. Returns a new array of Schedule,
 * which the caller unrefs, or NULL with `error` set. */
GArray *schedules_list(Store *store, GError **error);

/* Stores a new schedule and sets its id. One for each lot starts with the next lot that is
 * accepted. */
void schedule_add(Store *store, Schedule *schedule);

/* Stores the schedule's `next`. */
void schedule_save_next(Store *store, const Schedule *schedule);

/* Ends a schedule. The transaction fails with STORE_ERROR_INPUT if none with that id is in
 * force. */
void schedule_end(Store *store, int64_t id);

/* Finds the next accepted lot of the schedule's part that has no run from this schedule, and moves
 * `next` past it without storing that. Sets lot->id to 0 if there is no such lot. */
void schedule_next_lot(Store *store, Schedule *schedule, Lot *lot);

#endif
