/* The choice of a lot's plans. */
#include "station/sampling/choice.h"

static Lot planned(uint32_t quantity, Scheme scheme, Severity severity, double major, double minor)
{
    Lot lot = {.quantity = quantity};
    const SamplingMethod method = {.standard = STANDARD_105E,
                                   .level = name_index(level_names, "II"),
                                   .scheme = scheme,
                                   .aql = {major, minor}};
    g_assert_true(lot_set_plans(&lot, &method, (Severity[]){severity, severity}, NULL));
    return lot;
}

static void test_double_plan_needs_a_lot_for_both_samples(void)
{
    g_assert_cmpint(planned(9, SCHEME_DOUBLE, SEVERITY_NORMAL, 10, 10).plans[0].scheme, ==,
                    SCHEME_DOUBLE);
    g_assert_cmpint(planned(5, SCHEME_DOUBLE, SEVERITY_NORMAL, 10, 10).plans[0].scheme, ==,
                    SCHEME_SINGLE);
}

static void test_common_letter_follows_both_arrows(void)
{
    /* At 200, Minor's arrow leads from G to H, and there Major's leads on to J. */
    static const uint32_t quantities[] = {342, 200};
    for (size_t i = 0; i < G_N_ELEMENTS(quantities); i++) {
        Lot lot = {.quantity = quantities[i]};
        const SamplingMethod method = {.standard = STANDARD_ISO,
                                       .level = name_index(level_names, "II"),
                                       .scheme = SCHEME_SINGLE,
                                       .common_letter = true,
                                       .aql = {0.65, 1}};
        g_assert_true(lot_set_plans(&lot, &method, (Severity[]){0, 0}, NULL));
        g_assert_cmpint(lot.plans[0].n, ==, 80);
        g_assert_cmpint(lot.plans[0].ac, ==, 1);
        g_assert_cmpint(lot.plans[1].n, ==, 80);
        g_assert_cmpint(lot.plans[1].ac, ==, 2);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/choice/double-plan-needs-a-lot-for-both-samples",
                    test_double_plan_needs_a_lot_for_both_samples);
    g_test_add_func("/choice/common-letter-follows-both-arrows",
                    test_common_letter_follows_both_arrows);
    return g_test_run();
}
