/* A short run of tests/benchmarks/random_releases.c. */
#include "tests/support/release_sweep.h"

static void test_no_random_sequence_releases_bad_goods(void)
{
    const ReleaseTally tally = release_sweep(1, 12);
    for (int kind = 0; kind < ACT_KINDS; kind++) {
        if (tally.done[kind] == 0)
            g_test_fail_printf("no %s was carried out", act_names[kind]);
    }
    g_assert_cmpint(tally.kills, >, 0);
    g_assert_cmpint(tally.released_by_qa, >, 0);
    g_assert_cmpint(tally.released, >, tally.released_by_qa);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/releases/no-random-sequence-releases-bad-goods",
                    test_no_random_sequence_releases_bad_goods);
    return g_test_run();
}
