/* What the scheduler needs on a simulated station in place of real time and a real person. The
 * scheduler knows the virtual bench only through this interface, which station/sim implements. */
#ifndef STATION_BURNIN_SIMULATION_H
#define STATION_BURNIN_SIMULATION_H

#include "db/store/runs.h"
#include "station/devices/rack/rack.h"

typedef struct RunContext RunContext;

typedef struct {
    /* The clock: returns the virtual time in seconds. */
    double (*now_s)(const Rack *rack);
    /* The clock: moves the virtual time forward, and returns at once. */
    void (*pass_time)(const Rack *rack, double seconds);

    /* The operator: gives that test to every unit that still lacks it, and stores the tests. A
     * failure sets ctx->failure. */
    void (*test_units)(RunContext *ctx, Moment moment);
    /* The operator: does what the run's open prompt asks for, and confirms it. */
    void (*answer_prompt)(RunContext *ctx);

    /* The referee: returns how the station has mistreated the unit, as a string that the caller
     * frees, or NULL if it has not. */
    char *(*find_complaint)(const RunContext *ctx, uint32_t unit);
} Simulation;

#endif
