/* The virtual bench as the processor sees it: its ports, in virtual time. There is one a process.
 */
#ifndef FIXTURE_FW_SIM_BENCH_H
#define FIXTURE_FW_SIM_BENCH_H

#include "config/src/part.h"
#include "fixture-fw/core/board.h"

/* Builds the fixture afresh, with nothing in its socket. `part` must outlive it. */
void bench_start(const Part *part, uint32_t seed);
/* Puts a module with `faults` (NULL-terminated) in the socket. */
bool bench_load(const char *const *faults, uint32_t seed, GError **error);
/* The time of the processor's last access to a port. */
uint64_t bench_now_ns(void);

/* Wires the ports to another board in place of the single socket's. */
void bench_rewire(void (*write)(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven),
                  uint8_t (*read)(uint64_t now_ns, Port port));

void bench_write(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven);
uint8_t bench_read(uint64_t now_ns, Port port);
/* Floats every pin in one instant, for a reset that the firmware did not cause. */
void bench_float(uint64_t now_ns);

/* The processor that runs the firmware. */
typedef struct {
    void (*receive)(uint8_t byte);
    /* Runs for about a millisecond, or to the end of a request, appending what it sends. */
    void (*run)(GByteArray *sent);
    /* Makes the firmware loop for ever, until a reset. NULL on a processor that cannot. */
    void (*hang)(void);
    uint64_t (*now_ns)(void);
    /* Lets time pass with no tick. NULL on a processor that cannot. */
    void (*skip)(uint64_t ns);
    /* As its reset button does. What it has received and not read is lost. */
    void (*reset)(void);
} Processor;

/* The firmware core built for the host. */
Processor native_start(void);
/* The shipped image under simavr, on a bare processor: see mega/mega.h for the whole board. With a
 * NULL `hex_path` the flash is erased. Returns false when the file cannot be read. */
bool emulator_start(const char *hex_path, Processor *processor);

#endif
