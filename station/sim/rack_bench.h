/* A connection to the virtual bench of the rack and the chamber. That bench is a process of its
 * own, which keeps its state in a folder beside the database. It runs on for a while after its last
 * host has gone, as real equipment would. A connection is for one thread at a time. */
#ifndef STATION_SIM_RACK_BENCH_H
#define STATION_SIM_RACK_BENCH_H

#include "station/devices/fixture/link.h"

typedef struct RackBench RackBench;

/* Returns a connection to the bench of `database`. The first request connects, and starts the bench
 * if need be. `kind` is sim or sim-avr, and must outlive the connection. The caller calls
 * rack_bench_free(). */
RackBench *rack_bench_new(const char *kind, const char *database);

/* Disconnects and frees `bench`. The bench process runs on. */
void rack_bench_free(RackBench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RackBench, rack_bench_free)

/* Sends one of the requests in docs/bench.md. Returns the lines of the answer, which the caller
 * frees. Returns NULL with `error` set if the bench refuses the request or cannot be reached. */
GStrv rack_bench_ask(RackBench *bench, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Returns the virtual time at the last answer, or 0 before the first. */
double rack_bench_now_s(const RackBench *bench);

/* Returns the serial line to the fixture at that place on the bench. The caller closes it before
 * freeing `bench`. */
Transport rack_bench_line(RackBench *bench, uint8_t fixture);

#endif
