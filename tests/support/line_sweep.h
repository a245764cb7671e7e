/* Tests one module many times, with each mishap of wire.h at each step of the test. Any wrong
 * outcome ends the program. */
#ifndef TESTS_SUPPORT_LINE_SWEEP_H
#define TESTS_SUPPORT_LINE_SWEEP_H

#include "tests/support/wire.h"

#define EVERY_MISHAP ((1U << MISHAPS) - 1)

/* The module to test, and how it is tested. */
typedef struct {
    const char *part, *bus; /* A NULL bus is the part's default. */
    const char *fault;      /* It is NULL for a good module. */
    bool by_eye;            /* An operator judges the pictures, and there is no camera. */
    bool image;             /* The shipped image runs, and not the host build. */
} Subject;

typedef struct {
    int steps; /* The number of requests in one test on a quiet line. */
    /* The first attempt of each trial gives either a verdict or a retest. */
    int trials, verdicts, retests;
    int cut_live; /* The trials in which a reset took the supplies from a powered module. */
} LineTally;

/* Runs a trial for each mishap whose bit is in `mishaps`, at one step in `stride`. `seed` chooses
 * the first of those steps. Returns the counts. */
LineTally line_sweep(const Subject *subject, uint32_t mishaps, int stride, uint32_t seed);

/* Runs one trial, in which the fixture resets just before the last picture is judged. */
void line_sweep_pictures(const Subject *subject);

#endif
