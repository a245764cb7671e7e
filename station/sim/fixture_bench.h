/* The driver of the simulated test fixture, which runs in a bench process of its own. */
#ifndef STATION_SIM_FIXTURE_BENCH_H
#define STATION_SIM_FIXTURE_BENCH_H

#include "station/devices/fixture/driver.h"
#include "station/sim/bench_process.h"

extern const FixtureDriver fixture_driver_bench;

/* Returns whether `name` is one of the bench's fixtures: sim, which runs the firmware's core on the
 * host, or sim-avr, which runs the shipped image under simavr. */
bool fixture_bench_has_name(const char *name);

/* Returns a fixture on the line of a bench that is already running. It has no session yet. The
 * fixture owns `bench`, so fixture_close() stops it. */
Fixture fixture_on_bench(BenchProcess *bench);

#endif
