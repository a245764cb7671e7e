#include "station/sampling/oc.h"
#include "tests/support/run.h"

#include <math.h>

static void test_published_values(void)
{
    g_auto(GStrv) lines = shared_lines("sampling/oc_values.csv");
    for (size_t i = 1; lines && lines[i]; i++) {
        g_auto(GStrv) f = g_strsplit(lines[i], ",", -1);
        g_autoptr(Run) run = run_oledqc("oc", "--json", "--model", f[1], "--n", f[2], "--ac", f[3],
                                        "--p", f[5], *f[4] ? "--lot-size" : NULL, f[4], NULL);
        const char *key = strcmp(f[0], "Pa") == 0    ? "curve.0.pa"
                          : strcmp(f[0], "AOQ") == 0 ? "curve.0.aoq"
                                                     : "aoql";
        const double allowed =
            strstr(f[7], "NIST") ? 1e-3 : 0.51 * pow(10, 2.0 - (double)strlen(f[6]));
        g_assert_cmpfloat_with_epsilon(number_at(run->json, key), g_ascii_strtod(f[6], NULL),
                                       allowed);
        if (strcmp(key, "aoql") == 0)
            g_assert_cmpfloat_with_epsilon(number_at(run->json, "aoql_at"),
                                           g_ascii_strtod(f[5], NULL), 5e-4);
    }
}

/* Every way in which 3 bad units can lie in a lot of 12, under 4, 0/3 and then 4, 1/2. */
static void test_double_plan_by_counting(void)
{
    double lots = 0, accepted = 0, left = 0, sampled = 0;
    for (uint32_t bad = 0; bad < 1U << 12; bad++) {
        const int first = __builtin_popcount(bad & 0xF), both = __builtin_popcount(bad & 0xFF);
        const bool second = first > 0 && first < 3, passes = first == 0 || (second && both < 2);
        if (__builtin_popcount(bad) != 3)
            continue;
        lots++;
        accepted += passes;
        left += passes * (3 - (second ? both : first)) / 12.0;
        sampled += second ? 8 : 4;
    }
    const Oc oc = {{.n = 4, .re = 3, .n2 = 4, .ac2 = 1, .re2 = 2}, 12, OC_HYPERGEOMETRIC};
    const OcPoint point = oc_at(&oc, 0.25);
    g_assert_cmpfloat_with_epsilon(point.pa, accepted / lots, 1e-12);
    g_assert_cmpfloat_with_epsilon(point.aoq, left / lots, 1e-12);
    g_assert_cmpfloat_with_epsilon(point.asn, sampled / lots, 1e-12);
}

/* Zero acceptance has closed forms. */
static void test_risks(void)
{
    g_autoptr(Run) run =
        run_oledqc("oc", "--json", "--n", "20", "--ac", "0", "--aql", "0.65", NULL);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "producer_risk"), 1 - pow(0.9935, 20),
                                   1e-9);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "lq"), 1 - pow(0.1, 1 / 20.0), 1e-9);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "aoql"), pow(20 / 21.0, 20) / 21, 1e-9);
    g_autoptr(Run) poisson = run_oledqc("oc", "--json", "--n", "20", "--ac", "0", "--model",
                                        "poisson", "--lq", "5%", NULL);
    g_assert_cmpfloat_with_epsilon(number_at(poisson->json, "consumer_risk"), exp(-1), 1e-9);
    /* The gap of 3/6 accepts up to 5. */
    g_autoptr(Run) gap = run_oledqc("oc", "--csv", "--lot-size", "2000", "--aql", "2.5",
                                    "--severity", "reduced", "--p", "0.1", NULL);
    assert_holds(gap->out, "p,pa,aoq,asn\r\n0.1,0.61612300");
    static const char *const slips[][2] = {{"--p", "1.5"},
                                           {"--re", "1"},
                                           {"--n2", "5"},
                                           {"--lot-size", "9"},
                                           {"--model", "hypergeometric"}};
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++) {
        g_autoptr(Run) bad =
            run_oledqc("oc", "--n", "10", "--ac", "1", slips[i][0], slips[i][1], NULL);
        g_assert_true(bad->status == 2 && *bad->err);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/oc/published-values", test_published_values);
    g_test_add_func("/oc/double-plan-by-counting", test_double_plan_by_counting);
    g_test_add_func("/oc/risks", test_risks);
    return g_test_run();
}
