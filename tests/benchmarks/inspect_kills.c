/* `inspect` killed at 200 random moments. */
#include "tests/support/kill_sweep.h"

#include <stdio.h>

int main(void)
{
    const KillTally t = kill_sweep(200, 1);
    printf(
        "kills: %d over %d lots, which all resumed to their verdicts; %d units printed and "
        "stored; %d kills before the lot was stored, %d between storing a unit and printing it\n",
        t.kills, t.lots, t.printed, t.unopened, t.unshown);
    return 0;
}
