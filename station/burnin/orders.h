/* What people and schedules ask of the scheduler. Every order goes through the database, so any
 * program can give one, whether the service is running or not. */
#ifndef STATION_BURNIN_ORDERS_H
#define STATION_BURNIN_ORDERS_H

#include "config/src/profile.h"
#include "db/store/runs.h"
#include "db/store/schedules.h"
#include "station/unit/socket_check.h"
#include "station/unit/suspects.h"

typedef enum {
    ORDER_PAUSE,
    ORDER_RESUME,
    ORDER_ABORT,
    ORDER_CONFIRM, /* The operator has done what the run's prompt asks for. */
    ORDER_DROP     /* Some units cannot be tested, and leave the run. */
} OrderKind;

/* The name of each OrderKind, followed by NULL. */
extern const char *const order_names[];

typedef struct {
    OrderKind kind;
    const char *name; /* Who gives the order. */
    const char *note; /* It may be NULL. */
    /* An array of uint32_t, or NULL. It has the numbers of the units to drop, or with ORDER_CONFIRM
     * those that were damaged in a manual step. */
    const GArray *units;
    int32_t prompt; /* The number of the prompt that is confirmed, or 0 for whichever is open. */
} Order;

/* Checks a new run. Returns false with an INPUT_ERROR if the profile is beyond the part's ratings,
 * if this station lacks the sockets or the chamber for it, or if a real station is given a part
 * whose limits are placeholders. */
bool orders_check(const Settings *settings, const Part *part, const Profile *profile,
                  uint32_t pieces, GError **error);

/* Returns a run that is not stored yet, with no lot and no start time. `name` is the operator's. */
BurninRun orders_draft(const Settings *settings, const Part *part, const Profile *profile,
                       uint32_t pieces, const char *name);

/* Stores a drafted run with its part file, and sets its id. `why` becomes its first event. Returns
 * false with `error` set on failure, and then stores nothing. */
bool orders_add(Store *store, BurninRun *run, const char *why, GError **error);

/* Stores an order for the run with that id. The scheduler acts on it at its next poll. Returns
 * false with `error` set if the order does not fit the run's state, and then stores nothing. */
bool orders_submit(Store *store, int64_t id, const Order *order, GError **error);

/* Loads the part file that was stored with the run, so that later edits of the file do not change
 * the run. A run that has none stored gets the present file. Returns false with `error` set on
 * failure. */
bool orders_load_part(Store *store, const BurninRun *run, Part *part, GError **error);

/* Gives the module in the test fixture a full test as that unit, has suspects_review() compare it
 * with the earlier attempts at that test, and stores it. A test that was not
 * finished is stored as `retest`, unless it has found something that fails the unit in this run.
 * The caller clears `tested` in every case. Returns false with `error` set if nothing was stored,
 * as when the run no longer waits for that test. */
bool orders_test_unit(Store *store, Rig *rig, const BurninRun *run, Moment moment, uint32_t unit,
                      const Operator *person, Unit *tested, GError **error);

/* Sets `suspects` from the stored attempts at that test of that unit. Returns false with `error`
 * set on failure. */
bool orders_read_suspects(Store *store, const BurninRun *run, Moment moment, uint32_t unit,
                          Suspects *suspects, GError **error);

/* Sets `check` from the stored attempts at that test of that unit, so that a socket check which is
 * due is still due after a restart. Returns false with `error` set on failure. */
bool orders_resume_socket_check(SocketCheck *check, Store *store, const BurninRun *run,
                                Moment moment, uint32_t unit, GError **error);

#endif
