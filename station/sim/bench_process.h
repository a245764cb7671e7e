/* Runs the virtual bench, oledqc-sim, as a child process. The bench stands in for the fixture's
 * cable, the camera and the operator. The faults of a module stay in that process, where the
 * station cannot read them. */
#ifndef STATION_SIM_BENCH_PROCESS_H
#define STATION_SIM_BENCH_PROCESS_H

#include "station/devices/fixture/link.h"

typedef struct BenchProcess BenchProcess;

/* Returns the path of oledqc-sim, which the caller frees. It is $OLEDQC_SIM if that is set, and
 * otherwise the one that was built or installed with this program. */
char *bench_program(void);

/* Starts oledqc-sim with `arguments`, which end in NULL, and waits until it is ready. The caller
 * calls bench_process_stop(). Returns NULL with `error` set on failure, which is a
 * DEVICE_ERROR_INPUT if the bench refuses the arguments. */
BenchProcess *bench_process_start(const char *const *arguments, GError **error);

/* Closes both connections, waits for the process to end, and frees `bench`. */
void bench_process_stop(BenchProcess *bench);

/* Returns the serial line to the fixture, whose time-outs pass in virtual time. It has no close(),
 * and it lives as long as `bench`. */
Transport bench_process_line(BenchProcess *bench);

/* Returns the serial line to the fixture with time-outs in real time, for a relay to a
 * pseudo-terminal. It has no close(), and it lives as long as `bench`. */
Transport bench_process_wall_clock_line(BenchProcess *bench);

/* Sends one of the requests in docs/bench.md. Returns the answer, which the caller unrefs. A NUL
 * follows it, but is not counted in its size. Returns NULL with `error` set if the bench has
 * stopped. Any thread may call this. */
GBytes *bench_process_ask(BenchProcess *bench, const char *request, GError **error);

#endif
