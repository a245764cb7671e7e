/* Carries out the runs in a station's database. Call scheduler_poll() and scheduler_wait() in turn,
 * on one thread. */
#ifndef STATION_BURNIN_SCHEDULER_H
#define STATION_BURNIN_SCHEDULER_H

#include "config/src/profile.h"
#include "db/store.h"
#include "db/store/runs.h"
#include "station/burnin/simulation.h"
#include "station/devices/chamber/chamber.h"
#include "station/devices/gpio/controls.h"
#include "station/devices/rack/rack.h"

typedef struct {
    const Settings *settings;
    const Simulation *simulation; /* It is NULL on a real station. */
    /* The caller may set this. It is called for each event when that has been stored. */
    void (*on_event)(const BurninRun *run, const RunEvent *event);
    Store *store;
    int lock;            /* The descriptor that keeps other schedulers out, or -1. */
    int suspend_lock;    /* The descriptor that keeps the computer awake, or -1. */
    bool suspend_warned; /* A run's log already says that suspend cannot be blocked. */
    Rack rack;
    Chamber chamber;
    Controls *door;      /* The chamber's door switch, or NULL. */
    GPtrArray *contexts; /* A RunContext for each open run. */

    /* Each poll sets these. */
    int64_t store_change_count;
    bool site_blocked[SITES]; /* A run waits for that site, so later runs must wait too. */
    double wait_s;            /* The time until the next poll. */
    bool busy;                /* Some run can go on without waiting for a person or a date. */
} Scheduler;

/* Opens the database, but no equipment yet. `simulation` must be NULL for a real fixture, and must
 * not be NULL for a simulated one. It and the settings must outlive the scheduler. Returns false
 * with `error` set on failure. Call scheduler_close() in either case. */
bool scheduler_open(Scheduler *scheduler, const Settings *settings, const Simulation *simulation,
                    GError **error);

/* Frees the scheduler's resources. It leaves the modules lit and the chamber running, so that
 * another scheduler can take over before the fixtures' lease ends. A zeroed or closed one is
 * ignored. */
void scheduler_close(Scheduler *scheduler);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scheduler, scheduler_close)

/* Makes the scheduled runs that are due, and takes each open run one step further. Returns false
 * with `error` set on failure, which includes another scheduler working on the same database. A run
 * whose state cannot be stored has its modules switched off. It may be called again after a
 * failure. */
bool scheduler_poll(Scheduler *scheduler, GError **error);

/* Sleeps until the next poll is due. It returns early if the door opens, if another program changes
 * the database, or if *stop becomes true. `stop` may be NULL, and another thread may set it. */
void scheduler_wait(Scheduler *scheduler, const int *stop);

/* Returns whether a scheduler in any process is working on that database file. */
bool scheduler_is_running(const char *database);

/* Returns the time in seconds on a monotonic clock, or on the simulation's clock. */
double scheduler_now_s(const Scheduler *scheduler);

#endif
