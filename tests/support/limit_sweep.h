/* Tests modules that lie just inside and just outside each limit of a part, on fixtures that are
 * drawn across their parts' tolerances. */
#ifndef TESTS_SUPPORT_LIMIT_SWEEP_H
#define TESTS_SUPPORT_LIMIT_SWEEP_H

#include "config/src/part.h"

/* Each module lies this share inside or outside its limit. */
#define LIMIT_SWEEP_MARGIN 0.02

typedef struct {
    uint32_t limits, units;
    uint32_t escapes;     /* A module outside a limit was not failed by that limit alone. */
    uint32_t false_calls; /* A module inside its limits was not passed. */
    uint32_t complaints;  /* The bench's referee saw a datasheet rule broken. */
    /* The largest error of a reading, as a share of the truth. */
    double worst[MEASURES];
} LimitSweep;

/* Runs every limit of `part` on fixture number `fixture`, and adds to `sweep`. With a `stride` of
 * 1, each unit gets the next fixture instead. Even numbers are corners of the tolerances. Whatever
 * goes wrong is printed. */
void limit_sweep_run(const Part *part, uint32_t fixture, uint32_t stride, LimitSweep *sweep);

#endif
