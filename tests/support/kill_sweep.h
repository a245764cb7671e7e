/* Kills `oledqc inspect` at random moments, and resumes its lot. Any wrong outcome ends the
 * program. */
#ifndef TESTS_SUPPORT_KILL_SWEEP_H
#define TESTS_SUPPORT_KILL_SWEEP_H

#include <stdint.h>

typedef struct {
    int kills, lots;
    int printed;  /* units, by the programs that were killed */
    int unshown;  /* kills between storing a unit and printing it */
    int unopened; /* kills before the lot was stored */
} KillTally;

/* Lots that are accepted and rejected take turns, each killed until it gets to its end. */
KillTally kill_sweep(int kills, uint32_t seed);

#endif
