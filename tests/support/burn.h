/* Runs a scheduler in the test's own process, on the virtual bench at full speed. A second
 * connection to the bench lets the test inject faults and read the truth. Every function here fails
 * the test if it cannot do its job. */
#ifndef TESTS_SUPPORT_BURN_H
#define TESTS_SUPPORT_BURN_H

#include "station/burnin/orders.h"
#include "station/burnin/scheduler.h"
#include "station/sim/rack_bench.h"

typedef struct {
    const char *config, *database; /* These paths are for the commands that a test runs. */
    Settings settings;
    Scheduler scheduler;
    RackBench *bench; /* The test's own connection. */
} Burn;

/* What the bench knows of a module, and the station does not. */
typedef struct {
    /* The time that it spent within 3 C of the temperature asked for, and how much of that was
     * lit. */
    double hours, lit_hours;
    bool powered;
    double half_life_h;
} Truth;

/* Makes a station with a new database and no camera. `more` is appended to its station.ini, inside
 * [rack]. The caller frees the result with burn_free(). */
Burn *burn_new(const char *more);

/* Closes the scheduler and the connection to the bench, and frees the station. */
void burn_free(Burn *burn);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Burn, burn_free)

/* Opens the scheduler again after scheduler_close(), as a restart of the service does. */
void burn_start_scheduler(Burn *burn);

/* Orders a run, and returns its id. `faults` has a line for each K:FAULT, and `changes` has a line
 * for each key of the profile that is changed. Either may be NULL. */
int64_t burn_order(Burn *burn, const char *part, const char *profile, uint32_t pieces,
                   const char *faults, const char *changes);

/* Gives the run an order of that kind, in the name of QA. */
void burn_give(Burn *burn, int64_t id, OrderKind kind);

/* Polls once, and waits if the scheduler is busy. Returns the run as that poll stored it. */
BurninRun burn_step(Burn *burn, int64_t id);

/* Polls until the run is in that phase with at least that much exposure, and returns the run. It
 * fails the test if the run ends or the scheduler becomes idle before that. */
BurninRun burn_until(Burn *burn, int64_t id, Phase phase, double hours);

/* Polls for that much virtual time, or until the scheduler is idle, and returns the run. */
BurninRun burn_for(Burn *burn, int64_t id, double seconds);

/* Sends the bench one request, written with spaces between its words. */
void burn_bench(Burn *burn, const char *request);

/* Returns the bench's truth about a unit of that run. */
Truth burn_truth(Burn *burn, int64_t id, uint32_t unit, int celsius);

/* Runs SQL on the station's database. Returns the first value as an interned string, which is ""
 * for NULL or for no row. */
const char *burn_query(const Burn *burn, const char *sql);

#endif
