/* The virtual bench of the rack and the chamber. It keeps its state in a folder beside the
 * database, and runs on for a while when its host has gone. */
#ifndef STATION_SIM_RACK_BENCH_H
#define STATION_SIM_RACK_BENCH_H

#include "station/devices/fixture/link.h"

typedef struct RackBench RackBench;

/* `kind` is sim or sim-avr. It is started when it is first asked for something. */
RackBench *rack_bench_new(const char *kind, const char *database);
void rack_bench_free(RackBench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RackBench, rack_bench_free)

/* Sends one request of docs/bench.md, and returns the lines of its answer, or NULL. */
GStrv rack_bench_ask(RackBench *bench, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Virtual time, as of the last answer. */
double rack_bench_now_s(const RackBench *bench);
/* The serial line to one of its fixtures. Close it before the bench is freed. */
Transport rack_bench_line(RackBench *bench, uint8_t fixture);

#endif
