/* The virtual bench as the processor sees it: its ports, in virtual time. Each process has one
 * bench. */
#ifndef FIXTURE_FW_SIM_BENCH_H
#define FIXTURE_FW_SIM_BENCH_H

#include "config/src/part.h"
#include "fixture-fw/core/board.h"

/* Builds a new fixture with an empty socket. `seed` decides the tolerances of its parts. `part`
 * must outlive the bench. */
void bench_start(const Part *part, uint32_t seed);

/* Puts a new module into the socket, and clears the referee's complaint. `faults` ends in NULL, and
 * `seed` decides the rest of the module. Returns false with `error` set if a fault is unknown or
 * malformed. */
bool bench_load(const char *const *faults, uint32_t seed, GError **error);

/* Returns the time up to which the test fixture's circuit has been simulated. That is within one
 * step of the processor's last access to a port. */
uint64_t bench_now_ns(void);

/* Returns whether the firmware drives the switch of the side light. */
bool bench_side_light_is_on(void);

/* Connects the ports to another board, such as a rack's, in place of the test fixture's circuit.
 * bench_write() and bench_read() then only call these two functions. */
void bench_rewire(void (*write)(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven),
                  uint8_t (*read)(uint64_t now_ns, Port port));

/* Simulates the circuit up to `now_ns`, and then drives the pins in `driven` to `levels`. The other
 * pins of the port float. */
void bench_write(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven);

/* Simulates the circuit up to `now_ns`, and returns the levels on the port's pins. */
uint8_t bench_read(uint64_t now_ns, Port port);
/* Floats every pin in one instant, for a reset that the firmware did not cause. */
void bench_float(uint64_t now_ns);

/* The processor that runs the firmware. */
typedef struct {
    /* Takes one byte from the host. */
    void (*receive)(uint8_t byte);
    /* Runs for about a millisecond, or to the end of a request. It appends what the firmware sends
     * to `sent`. */
    void (*run)(GByteArray *sent);
    /* Makes the firmware loop for ever, until a reset. It is NULL on a processor that
     * cannot hang. */
    void (*hang)(void);
    /* Returns the processor's virtual time. */
    uint64_t (*now_ns)(void);
    /* Lets time pass with no tick. It is NULL on a processor that cannot skip time. */
    void (*skip)(uint64_t ns);
    /* Resets the processor as its button does. Bytes that it has received and not read are lost. */
    void (*reset)(void);
} Processor;

/* Starts the firmware's core as it is built for the host, and returns its processor. */
Processor native_start(void);

/* Starts the shipped image under simavr, on a bare processor. mega/mega.h has the whole board. With
 * a NULL `hex_path` the flash is erased. Returns false if the file cannot be read or does not fit.
 * Call it once in a process. */
bool emulator_start(const char *hex_path, Processor *processor);

#endif
