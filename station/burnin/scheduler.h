/* Carries out the runs in a station's database. Call scheduler_poll() and scheduler_wait() in turn.
 */
#ifndef STATION_BURNIN_SCHEDULER_H
#define STATION_BURNIN_SCHEDULER_H

#include "config/src/profile.h"
#include "db/store/runs.h"
#include "station/burnin/simulation.h"
#include "station/devices/chamber/chamber.h"
#include "station/devices/gpio/controls.h"
#include "station/devices/rack/rack.h"

typedef struct {
    const Settings *settings;
    const Simulation *simulation;                              /* It is NULL on a real station. */
    void (*tell)(const BurninRun *run, const RunEvent *event); /* or NULL; once it is stored */
    Store *store;
    int lock, suspend_lock; /* descriptors, or -1 */
    bool warned;            /* that suspend cannot be blocked */
    Rack rack;
    Chamber chamber;
    Controls *door;
    GPtrArray *contexts;
    int64_t version;    /* of the store, at the last look */
    bool closed[SITES]; /* in this look, to the runs behind one that waits */
    double wait_s;
    bool busy; /* some run gets on without a person or a date */
} Scheduler;

bool scheduler_init(Scheduler *scheduler, const Settings *settings, const Simulation *simulation,
                    GError **error);
bool scheduler_open(Scheduler *scheduler, const Settings *settings, GError **error);
/* Leaves the equipment running, for the next one to take over within the lease. */
void scheduler_close(Scheduler *scheduler);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scheduler, scheduler_close)

/* Does what is due. After a failure it can be called again. Only one scheduler at a time works on a
 * database; the others fail here. */
bool scheduler_poll(Scheduler *scheduler, GError **error);
/* Ends early for *stop, the door, or a person's order. */
void scheduler_wait(Scheduler *scheduler, const int *stop);
/* Whether any program has one at work on that database. */
bool scheduler_is_running(const char *database);
/* On a clock that nothing steps. */
double scheduler_now_s(const Scheduler *scheduler);

/* queue.c */
/* Where a run of that profile would go. */
Site queue_site(const Rack *rack, const Profile *profile);
/* For a keeper: gives it sockets and its site, or says what it waits for. */
const char *queue_assign_equipment(Scheduler *scheduler, RunContext *ctx);

#endif
