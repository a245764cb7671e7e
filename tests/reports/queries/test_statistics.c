/* The statistical formulas, against published and worked examples. */
#include "reports/queries/statistics.h"

#include <math.h>

static void test_wilson_interval(void)
{
    /* Newcombe's examples (Statistics in Medicine, 1998). */
    const Share some = statistics_share(81, 263), none = statistics_share(0, 20);
    g_assert_cmpfloat_with_epsilon(some.low, 0.2553, 5e-5);
    g_assert_cmpfloat_with_epsilon(some.high, 0.3662, 5e-5);
    g_assert_cmpfloat(none.low, ==, 0);
    g_assert_cmpfloat(fabs(none.high - 0.1611), <, 5e-5);
}

static void test_capability_uses_the_nearer_limit_and_needs_spread(void)
{

    /* The values are 9, 10 and 11. */
    ReadingSum sum = {
        .kind = {.min = 4, .max = NAN}, .all = {3, 30, 302}, .groups = 1, .lumped = 300};
    g_assert_cmpfloat(statistics_capability(&sum).cpk, ==, 2);
    sum.kind.max = 13;
    g_assert_cmpfloat(statistics_capability(&sum).ppk, ==, 1);
    sum.all.squares = 300;
    g_assert_true(isnan(statistics_capability(&sum).cpk));
}

static void test_western_electric_rules(void)
{

    static const struct {
        uint32_t broken;
        double points[8];
    } cases[] = {{1, {0, 0, 0, 0, 0, 0, 0, -3.1}},
                 {0, {0, 0, 0, 0, 0, 0, 0, 3}},
                 {2, {0, 0, 0, 0, 0, 2.1, -1, 2.1}},
                 {0, {0, 0, 0, 0, 2.1, 0, -2.1, 2.1}},
                 {4, {0, 0, 0, 1.1, 1.1, 0, 1.1, 1.1}},
                 {0, {0, 0, 1.1, 1.1, 0, 0, 1.1, 1.1}},
                 {8, {-.1, -.1, -.1, -.1, -.1, -.1, -.1, -.1}},
                 {0, {.1, -.1, -.1, -.1, -.1, -.1, -.1, -.1}}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpuint(statistics_rules(cases[i].points, 8), ==, cases[i].broken);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/statistics/wilson-interval", test_wilson_interval);
    g_test_add_func("/statistics/capability-uses-the-nearer-limit-and-needs-spread",
                    test_capability_uses_the_nearer_limit_and_needs_spread);
    g_test_add_func("/statistics/western-electric-rules", test_western_electric_rules);
    return g_test_run();
}
