/* One module's test under each mishap of the wire at each of its steps. Any wrong outcome ends the
 * program. */
#ifndef TESTS_SUPPORT_LINE_SWEEP_H
#define TESTS_SUPPORT_LINE_SWEEP_H

#include "tests/support/wire.h"

typedef struct {
    const char *part, *bus; /* the bus may be NULL */
    const char *fault;      /* NULL for a good module */
    bool by_eye;            /* in place of the camera */
    bool image;             /* as wire_start() takes it */
} Subject;

typedef struct {
    int steps, trials, verdicts, retests;
    int cut_live; /* the trials in which the referee waived the order of powering down */
} LineTally;

/* Tries each mishap whose bit is in `mishaps`, at one step in `stride`, from a seeded start. */
LineTally line_sweep(const Subject *subject, uint32_t mishaps, int stride, uint32_t seed);

/* Resets the fixture as the last picture is about to be judged. */
void line_sweep_pictures(const Subject *subject);

#define EVERY_MISHAP ((1U << MISHAPS) - 1)

#endif
