/* Kills `oledqc inspect` at random moments, and resumes its lot. */
#ifndef TESTS_SUPPORT_KILL_SWEEP_H
#define TESTS_SUPPORT_KILL_SWEEP_H

#include <stdint.h>

typedef struct {
    int kills, lots;
    int printed;  /* The programs that were killed had printed this many units. */
    int unshown;  /* This many kills came between storing a unit and printing it. */
    int unopened; /* This many kills came before the lot was stored. */
} KillTally;

/* Inspects lots until it has made `kills` kills, and returns the counts. Lots that are rejected and
 * lots that are accepted take turns. It ends the program if a printed result was not stored, or if
 * a lot ends differently from one that was never interrupted. */
KillTally kill_sweep(int kills, uint32_t seed);

#endif
