/* Runs a benchmark's trial for each seed of a range, on all processors. */
#ifndef TESTS_SUPPORT_SEED_SWEEP_H
#define TESTS_SUPPORT_SEED_SWEEP_H

#include <stdint.h>

typedef struct {
    uint32_t count, first;
} Seeds;

/* Returns the range that the user asks for. The program's two arguments are the count and the first
 * seed. Without them, SWEEP_COUNT and SWEEP_FIRST in the environment give these, and otherwise they
 * are `usual_count` and 1. A value that is not a positive number ends the program with status 2. */
Seeds seeds_asked(int argc, char **argv, uint32_t usual_count);

/* Calls `trial` once with each seed, from several threads, and returns when all are done. */
void seeds_run(Seeds seeds, void (*trial)(uint32_t seed));

#endif
