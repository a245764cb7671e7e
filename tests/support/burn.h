/* A scheduler in the test's own process, on the bench at its full speed, with a second line to the
 * bench for the test's own hands and eyes. */
#ifndef TESTS_SUPPORT_BURN_H
#define TESTS_SUPPORT_BURN_H

#include "station/burnin/orders.h"
#include "station/burnin/scheduler.h"

typedef struct {
    const char *config, *database; /* for commands */
    Settings settings;
    Scheduler scheduler;
    RackBench *bench;
} Burn;

/* `more` goes on from [rack] in station.ini. There is no camera. */
Burn *burn_new(const char *more);
void burn_free(Burn *burn);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Burn, burn_free)

/* `faults` has a line for each K:FAULT, and `changes` one for each key; either may be NULL. */
int64_t burn_order(Burn *burn, const char *part, const char *profile, uint32_t pieces,
                   const char *faults, const char *changes);
void burn_give(Burn *burn, int64_t id, OrderKind kind);
/* One look and its wait. Returns the run as it is then stored. */
BurninRun burn_step(Burn *burn, int64_t id);
/* Until it is in that phase with that much exposure. Fails the test if it comes to rest before. */
BurninRun burn_until(Burn *burn, int64_t id, Phase phase, double hours);
BurninRun burn_for(Burn *burn, int64_t id, double seconds);
/* A request with spaces between its words, which must succeed. */
void burn_bench(Burn *burn, const char *request);

typedef struct {
    double hours, lit_hours; /* within 3 C of the temperature asked for */
    bool powered;
    double half_life_h;
} Truth;

Truth burn_truth(Burn *burn, int64_t id, uint32_t unit, int celsius);
/* The first value of a query, which may be text, as an interned string. */
const char *burn_ask(const Burn *burn, const char *sql);

#endif
