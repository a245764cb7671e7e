/* OC curves, against published values, exhaustive counting and closed forms. */
#include "station/sampling/oc.h"
#include "tests/support/run.h"

#include <math.h>

/* The columns of the reference file. */
enum {
    QUANTITY,
    MODEL,
    N,
    AC,
    LOT_SIZE,
    P,
    PUBLISHED,
    SOURCE
};

static const char *json_key_of(const char *quantity)
{
    if (strcmp(quantity, "Pa") == 0)
        return "curve.0.pa";
    return strcmp(quantity, "AOQ") == 0 ? "curve.0.aoq" : "aoql";
}

static void test_published_values(void)
{
    g_auto(GStrv) lines = shared_lines("sampling/oc_values.csv");
    for (size_t i = 1; lines && lines[i]; i++) {
        g_auto(GStrv) fields = g_strsplit(lines[i], ",", -1);
        g_autoptr(Run) run = run_oledqc(
            "oc", "--json", "--model", fields[MODEL], "--n", fields[N], "--ac", fields[AC], "--p",
            fields[P], *fields[LOT_SIZE] ? "--lot-size" : NULL, fields[LOT_SIZE], NULL);
        const char *key = json_key_of(fields[QUANTITY]);
        const double allowed = strstr(fields[SOURCE], "NIST")
                                   ? 1e-3
                                   : 0.51 * pow(10, 2.0 - (double)strlen(fields[PUBLISHED]));
        g_assert_cmpfloat_with_epsilon(number_at(run->json, key),
                                       g_ascii_strtod(fields[PUBLISHED], NULL), allowed);
        if (strcmp(key, "aoql") == 0)
            g_assert_cmpfloat_with_epsilon(number_at(run->json, "aoql_at"),
                                           g_ascii_strtod(fields[P], NULL), 5e-4);
    }
}

/* This counts every way in which 3 bad units can lie in a lot of 12. The plan is 4, Ac 0, Re 3 and
 * then 4, Ac 1, Re 2. */
static void test_double_plan_by_counting(void)
{
    double lots = 0, accepted = 0, left = 0, sampled = 0;
    for (uint32_t bad = 0; bad < 1U << 12; bad++) {
        const int first = __builtin_popcount(bad & 0xF), both = __builtin_popcount(bad & 0xFF);
        const bool second = first > 0 && first < 3, passes = first == 0 || (second && both < 2);
        if (__builtin_popcount(bad) != 3)
            continue;
        lots++;
        if (passes) {
            accepted++;
            left += (3 - (second ? both : first)) / 12.0;
        }
        sampled += second ? 8 : 4;
    }
    const Oc oc = {{.n = 4, .re = 3, .n2 = 4, .ac2 = 1, .re2 = 2}, 12, OC_HYPERGEOMETRIC};
    const OcPoint point = oc_at(&oc, 0.25);
    g_assert_cmpfloat_with_epsilon(point.pa, accepted / lots, 1e-12);
    g_assert_cmpfloat_with_epsilon(point.aoq, left / lots, 1e-12);
    g_assert_cmpfloat_with_epsilon(point.asn, sampled / lots, 1e-12);
}

/* Zero acceptance has closed forms. */
static void test_zero_acceptance_risks(void)
{
    g_autoptr(Run) run =
        run_oledqc("oc", "--json", "--n", "20", "--ac", "0", "--aql", "0.65", NULL);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "producer_risk"), 1 - pow(0.9935, 20),
                                   1e-9);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "lq"), 1 - pow(0.1, 1 / 20.0), 1e-9);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "aoql"), pow(20 / 21.0, 20) / 21, 1e-9);
}

static void test_poisson_consumer_risk(void)
{

    g_autoptr(Run) poisson = run_oledqc("oc", "--json", "--n", "20", "--ac", "0", "--model",
                                        "poisson", "--lq", "5%", NULL);
    g_assert_cmpfloat_with_epsilon(number_at(poisson->json, "consumer_risk"), exp(-1), 1e-9);
}

static void test_reduced_gap_accepts(void)
{

    /* The gap of 3/6 accepts up to 5. */
    g_autoptr(Run) gap = run_oledqc("oc", "--csv", "--lot-size", "2000", "--aql", "2.5",
                                    "--severity", "reduced", "--p", "0.1", NULL);
    assert_holds(gap->out, "p,pa,aoq,asn\r\n0.1,0.61612300");
}

static void test_impossible_plans_are_refused(void)
{

    static const char *const mistakes[][2] = {{"--p", "1.5"},
                                              {"--re", "1"},
                                              {"--n2", "5"},
                                              {"--lot-size", "9"},
                                              {"--model", "hypergeometric"}};
    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
        g_autoptr(Run) bad =
            run_oledqc("oc", "--n", "10", "--ac", "1", mistakes[i][0], mistakes[i][1], NULL);
        g_assert_cmpint(bad->status, ==, 2);
        g_assert_cmpstr(bad->err, !=, "");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/oc/published-values", test_published_values);
    g_test_add_func("/oc/double-plan-by-counting", test_double_plan_by_counting);
    g_test_add_func("/oc/zero-acceptance-risks", test_zero_acceptance_risks);
    g_test_add_func("/oc/poisson-consumer-risk", test_poisson_consumer_risk);
    g_test_add_func("/oc/reduced-gap-accepts", test_reduced_gap_accepts);
    g_test_add_func("/oc/impossible-plans-are-refused", test_impossible_plans_are_refused);
    return g_test_run();
}
