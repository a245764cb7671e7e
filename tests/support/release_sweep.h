/* Random sequences of acts. After each act, no delivery may read ACCEPTED, in its record, the views
 * or its newest posted report, unless truth.h finds nothing against it. */
#ifndef TESTS_SUPPORT_RELEASE_SWEEP_H
#define TESTS_SUPPORT_RELEASE_SWEEP_H

#include "tests/support/acts.h"

typedef struct {
    int steps, kills, deliveries;
    int done[ACT_KINDS];
    int released, released_by_qa; /* Both count deliveries at the end of their sequence. */
} ReleaseTally;

/* Runs a sequence for each of `count` seeds from `first_seed` on. At the first breach it prints
 * that sequence and ends the program. Otherwise it returns what the sequences did. */
ReleaseTally release_sweep(uint32_t first_seed, uint32_t count);

#endif
