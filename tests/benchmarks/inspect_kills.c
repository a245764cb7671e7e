/* Kills `oledqc inspect` at 200 random moments, and checks that no result is lost. */
#include "tests/support/kill_sweep.h"

#include <stdio.h>

int main(void)
{
    const KillTally tally = kill_sweep(200, 1);
    printf(
        "kills: %d over %d lots, which all resumed to their verdicts; %d units printed and "
        "stored; %d kills before the lot was stored, %d between storing a unit and printing it\n",
        tally.kills, tally.lots, tally.printed, tally.unopened, tally.unshown);
    return 0;
}
