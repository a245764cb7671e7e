/* Puts every open pin and every bridge between neighbouring pins on a part, and counts what the
 * station makes of them. The pins come from the datasheets' tables, and not from the product. A
 * test runs a slice of it, and a benchmark all of it. */
#ifndef TESTS_SUPPORT_PIN_SWEEP_H
#define TESTS_SUPPORT_PIN_SWEEP_H

#include "station/unit/rig.h"

typedef struct {
    uint32_t tried;
    uint32_t caught;   /* The unit did not pass. */
    uint32_t named;    /* Its only finding was a signal-pin defect that names exactly the fault. */
    uint32_t listed;   /* Its cause has the faulty pin's name, perhaps among others. */
    uint32_t breaches; /* The referee complained. */
} PinTally;

/* Tests a module with an open pin, for each signal pin of the rig's part, and adds to `tally`. Each
 * module also gets the faults in `more`. The rig must come from direct_open(). */
void pin_sweep_opens(Rig *rig, const char *more, uint32_t seed, PinTally *tally);

/* Does the same with a bridge between each two signal pins that are neighbours on the tail. */
void pin_sweep_bridges(Rig *rig, const char *more, uint32_t seed, PinTally *tally);

/* Seats a module with those faults, and runs only the tests of its pins and RAM, in one power-up.
 * Returns their findings. A complaint of the referee fails the test. */
Findings pin_sweep_check(Rig *rig, const char *faults, uint32_t seed);

#endif
