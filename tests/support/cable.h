/* A serial cable: a pseudo-terminal, with the bench or nothing at its far end. A program that runs
 * with tests/support/preload/pty_as_port.c takes it for a USB serial port. A `sim-avr` bench then
 * sees that program's baud rate, and is reset when the program raises DTR. */
#ifndef TESTS_SUPPORT_CABLE_H
#define TESTS_SUPPORT_CABLE_H

#include "station/sim/bench_process.h"

typedef struct {
    BenchProcess *bench; /* The far end. It may be NULL. */
    Transport line;   /* Without a bench, this is the far end. If it is zeroed, nothing answers. */
    int replies_left; /* The cable is pulled out after this many replies. */
    void (*before_reply)(BenchProcess *bench); /* It may be NULL. */
    /* cable_plug() sets these. */
    char path[64];
    int master, held;
    GThread *thread;
} Cable;

/* Makes the port at `path`, with DTR low and Linux's default settings, and starts a thread that
 * carries its bytes. A failure fails the test. */
void cable_plug(Cable *cable);

/* Takes the port away, as pulling the USB plug does. The bench keeps running. */
void cable_pull(Cable *cable);

/* Returns how often a program has raised DTR since the cable was plugged in. */
int cable_dtr_rises(const Cable *cable);

#endif
