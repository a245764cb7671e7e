/* A serial cable: a pseudo-terminal, with the bench or nothing at its far end. A program that runs
 * with tests/support/preload/pty_as_port.c takes it for a USB serial port. A `sim-avr` bench then
 * sees that program's baud rate, and is reset when the program raises DTR. */
#ifndef TESTS_SUPPORT_CABLE_H
#define TESTS_SUPPORT_CABLE_H

#include "station/sim/bench.h"

typedef struct {
    BenchProcess *bench;                       /* or NULL */
    Transport line;                            /* without a bench, another far end; or zeroed */
    int replies_left;                          /* it is pulled out after so many */
    void (*before_reply)(BenchProcess *bench); /* or NULL */
    /* Set by cable_plug(). */
    char path[64];
    int master, held;
    GThread *thread;
} Cable;

/* Makes the port, with DTR low and Linux's default settings, and starts to carry its bytes. */
void cable_plug(Cable *cable);
/* Takes the port away, as pulling the USB plug does. */
void cable_pull(Cable *cable);
/* Returns how often a program has raised DTR since the cable was plugged in. */
int cable_dtr_rises(const Cable *cable);

#endif
