/* A serial cable: a pseudo-terminal, with the emulated image or nothing at its far end. */
#ifndef TESTS_SUPPORT_CABLE_H
#define TESTS_SUPPORT_CABLE_H

#include "station/devices/bench.h"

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

void cable_plug(Cable *cable);
void cable_pull(Cable *cable);

#endif
