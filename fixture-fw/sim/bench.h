/* The virtual bench as the processor sees it: five ports, in virtual time. There is one a process.
 */
#ifndef FIXTURE_FW_SIM_BENCH_H
#define FIXTURE_FW_SIM_BENCH_H

#include "config/part.h"
#include "fixture-fw/core/board.h"

/* Puts a module of `part`, with `faults` (NULL-terminated), in the socket. */
bool bench_load(const Part *part, const char *const *faults, uint32_t seed, GError **error);

void bench_write(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven);
uint8_t bench_read(uint64_t now_ns, Port port);

/* The processor that runs the firmware. */
typedef struct {
    void (*receive)(uint8_t byte);
    /* Runs for about a millisecond, or to the end of a request, appending what it sends. */
    void (*run)(GByteArray *sent);
} Processor;

/* The firmware core built for the host. */
Processor native_start(void);
/* The shipped image under simavr. False when `hex_path` cannot be read. */
bool emulator_start(const char *hex_path, Processor *processor);

#endif
