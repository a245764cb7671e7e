/* What people and schedules ask of the scheduler, through the database. */
#ifndef STATION_BURNIN_ORDERS_H
#define STATION_BURNIN_ORDERS_H

#include "config/src/profile.h"
#include "db/store/runs.h"
#include "db/store/schedules.h"
#include "station/unit/socket_check.h"

typedef enum {
    ORDER_PAUSE,
    ORDER_RESUME,
    ORDER_ABORT,
    ORDER_CONFIRM,
    ORDER_DROP
} OrderKind;

extern const char *const order_names[];

typedef struct {
    OrderKind kind;
    const char *name, *note; /* the note may be NULL */
    const GArray *units;     /* of uint32_t, or NULL: those seen damaged, or to be dropped */
    int32_t prompt;          /* unless 0, the one that is being confirmed */
} Order;

/* Refuses a run that the part cannot stand or this station cannot carry out. */
bool orders_check(const Settings *settings, const Part *part, const Profile *profile,
                  uint32_t pieces, GError **error);
/* A run to be stored with orders_add(), of no lot and with no time. */
BurninRun orders_draft(const Settings *settings, const Part *part, const Profile *profile,
                       uint32_t pieces, const char *name);
bool orders_add(Store *store, BurninRun *run, const char *why, GError **error);
bool orders_give(Store *store, int64_t id, const Order *order, GError **error);
/* A run keeps to the part file that it was ordered with, whatever becomes of that. */
bool orders_part(Store *store, const BurninRun *run, Part *part, GError **error);
/* Gives that unit a full test, and stores it. A test that was not finished is stored as `retest`
 * unless it has found something that fails the unit in this run. */
bool orders_test(Store *store, Rig *rig, const BurninRun *run, Moment moment, uint32_t unit,
                 const Operator *person, Unit *tested, GError **error);

/* Like socket_check_resume(), for that test of a run's unit. */
bool orders_resume_socket_check(SocketCheck *check, Store *store, const BurninRun *run,
                                Moment moment, uint32_t unit, GError **error);

/* standing.c: makes the runs that schedules call for. One that fails holds up no other. */
bool recurring_runs_start_due(Store *store, const Settings *settings, GError **error);

#endif
