/* Runs many random sequences of actions, and checks that no delivery is released that QA would not
 * sign for. The optional arguments are the first seed and the number of sequences. */
#include "tests/support/release_sweep.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    const uint32_t first = argc > 1 ? (uint32_t)g_ascii_strtoull(argv[1], NULL, 10) : 1,
                   count = argc > 2 ? (uint32_t)g_ascii_strtoull(argv[2], NULL, 10) : 300;
    const ReleaseTally tally = release_sweep(first, count);
    printf("releases: the rule held after each of %d acts, %d of them killed; of %d deliveries %d "
           "were released, %d of those by QA\ncarried out:",
           tally.steps, tally.kills, tally.deliveries, tally.released, tally.released_by_qa);
    for (int kind = 0; kind < ACT_KINDS; kind++)
        printf("%s %d %s", kind ? "," : "", tally.done[kind], act_names[kind]);
    putchar('\n');
    return 0;
}
