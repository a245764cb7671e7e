/* The virtual bench, oledqc-sim, as a child process. It stands in for the fixture's cable, the
 * camera and the operator's hands and eyes; what is wrong with a unit stays on its side. */
#ifndef STATION_SIM_BENCH_H
#define STATION_SIM_BENCH_H

#include "station/devices/fixture/link.h"

typedef struct BenchProcess BenchProcess;

/* oledqc-sim is $OLEDQC_SIM, or lies beside this program. Returns a new string. */
char *bench_program(void);

/* `arguments` go to oledqc-sim unread. Those it refuses give DEVICE_ERROR_INPUT with its words. */
BenchProcess *bench_process_start(const char *const *arguments, GError **error);
void bench_process_stop(BenchProcess *bench);

/* The serial line to the fixture. Its time-outs pass in virtual time. It lives as long as `bench`.
 */
Transport bench_process_line(BenchProcess *bench);
/* The same line with time-outs by the wall clock, for a relay to a pseudo-terminal. */
Transport bench_process_wall_clock_line(BenchProcess *bench);

/* Sends one request of docs/bench.md and returns the answer, followed by an uncounted NUL.
 * Any thread may ask. */
GBytes *bench_process_ask(BenchProcess *bench, const char *request, GError **error);

#endif
