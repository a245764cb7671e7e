/* Drives one fixture of the rack's bench through its protocol, with no scheduler. A failure in any
 * of these functions fails the test. */
#ifndef TESTS_SUPPORT_RACKED_H
#define TESTS_SUPPORT_RACKED_H

#include "config/src/part.h"
#include "station/devices/rack/rack.h"
#include "station/sim/rack_bench.h"

typedef struct {
    Settings settings;
    Rack rack;
    RackFixture *fixture;
    Part part;
    Setup setup;
    int made;                  /* The number of modules so far. Each is named by its number. */
    int modules[RACK_SOCKETS]; /* The number of the module in each socket, or 0. */
} Racked;

typedef struct {
    double vdd, vcc, vdd_regulator, vcc_regulator;
} TrueVolts;

/* Starts a bench of that kind, sim or sim-avr, and sets its first fixture up for the part. The
 * caller calls racked_free(). */
Racked *racked_new(const char *kind, const char *part);

/* Closes the rack, and frees `racked`. */
void racked_free(Racked *racked);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Racked, racked_free)

/* Takes a lease, and sends the part's setup. Every socket must be off. */
void racked_set_up(Racked *racked, const char *part);

/* Sends the bench a request with spaces between its words, which must succeed. Returns the first
 * line of the answer, interned. */
const char *racked_ask(Racked *racked, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Seats a new module with those faults, which have spaces between them. */
void racked_seat(Racked *racked, uint8_t socket, const char *faults);

/* Seats a module and lights it, which must succeed. */
void racked_light(Racked *racked, uint8_t socket, const char *faults);

/* Renews the lease, and requires that exactly those sockets are on. */
void racked_expect_on(Racked *racked, uint8_t sockets);

/* Reads a socket, which must succeed. */
SocketReading racked_read(Racked *racked, uint8_t socket);

/* Returns the bench's own voltages of a socket and of the regulators. */
TrueVolts racked_volts(Racked *racked, uint8_t socket);

/* Returns the referee's complaint about the module in that socket, interned. */
const char *racked_complaint(Racked *racked, uint8_t socket);

/* Powers every socket down, and requires that no module has a complaint. */
void racked_finish(Racked *racked);

#endif
