/* A lot's plans, its verdict under them, and its sample. */
#include "config/src/plan_table.h"
#include "station/sampling/choice.h"
#include "station/sampling/draw.h"
#include "station/sampling/judge.h"
#include "tests/support/run.h"

static Lot planned(uint32_t quantity, Scheme scheme, Severity severity, double major, double minor)
{
    Lot lot = {.quantity = quantity};
    const Method method = {
        STANDARD_105E, name_index(level_names, "II"), scheme, false, {major, minor}, NULL};
    g_assert_true(choice_make(&lot, &method, (Severity[]){severity, severity}, NULL));
    return lot;
}

static LotStatus with(Lot *lot, uint32_t tested, uint32_t first, uint32_t second)
{
    lot->tested = tested;
    lot->plans[CLASS_MINOR].found[0] = first;
    lot->plans[CLASS_MINOR].found[1] = second;
    return judge_status(lot, false);
}

/* Minor is 50, 0/3 and then 50, 3/4. */
static void test_double(void)
{
    Lot lot = planned(810, SCHEME_DOUBLE, SEVERITY_NORMAL, 0.65, 1);
    g_assert_cmpint(with(&lot, 49, 0, 0), ==, LOT_OPEN);
    g_assert_cmpint(with(&lot, 50, 0, 0), ==, LOT_ACCEPTED);
    g_assert_cmpint(with(&lot, 50, 3, 0), ==, LOT_REJECTED);
    g_assert_cmpint(with(&lot, 50, 1, 0), ==, LOT_OPEN);
    g_assert_cmpuint(lot_sample_size(&lot), ==, 100);
    g_assert_cmpint(with(&lot, 100, 2, 1), ==, LOT_ACCEPTED);
    g_assert_cmpint(with(&lot, 100, 2, 2), ==, LOT_REJECTED);
    g_assert_true(with(&lot, 60, 1, 3) == LOT_OPEN && judge_status(&lot, true) == LOT_REJECTED);
    g_assert_true(with(&lot, 60, 1, 2) == LOT_OPEN && judge_status(&lot, true) == LOT_OPEN);
    /* A class that its first sample accepted takes no blame from the other's second. */
    lot.plans[CLASS_MAJOR].found[0] = 1;
    g_assert_cmpint(with(&lot, 100, 0, 9), ==, LOT_ACCEPTED);
    /* A lot too small for both samples takes the single plan. */
    g_assert_cmpint(planned(9, SCHEME_DOUBLE, SEVERITY_NORMAL, 10, 10).plans[0].scheme, ==,
                    SCHEME_DOUBLE);
    g_assert_cmpint(planned(5, SCHEME_DOUBLE, SEVERITY_NORMAL, 10, 10).plans[0].scheme, ==,
                    SCHEME_SINGLE);
}

static void test_gap_and_screening(void)
{
    Lot lot = planned(2000, SCHEME_SINGLE, SEVERITY_REDUCED, 2.5, 2.5);
    static const Judgement expected[] = {JUDGED_ACCEPTED, JUDGED_IN_GAP, JUDGED_IN_GAP,
                                         JUDGED_REJECTED};
    for (uint32_t count = 3; count <= 6; count++) {
        g_assert_cmpint(with(&lot, 50, count, 0), ==, count < 6 ? LOT_ACCEPTED : LOT_REJECTED);
        g_assert_cmpint(judge_class(&lot, CLASS_MINOR), ==, expected[count - 3]);
    }
    lot = planned(300, SCHEME_SCREENING, SEVERITY_NORMAL, 0.65, 1);
    lot.failed = 299;
    g_assert_true(with(&lot, 299, 299, 0) == LOT_OPEN && !judge_doomed(&lot));
    g_assert_cmpint(with(&lot, 300, 299, 0), ==, LOT_ACCEPTED);
    lot.failed = 300;
    g_assert_cmpint(with(&lot, 300, 300, 0), ==, LOT_REJECTED);
}

static void test_common_letter(void)
{
    /* At 200, Minor's arrow leads from G to H, and there Major's leads on to J. */
    static const uint32_t quantities[] = {342, 200};
    for (size_t i = 0; i < G_N_ELEMENTS(quantities); i++) {
        Lot lot = {.quantity = quantities[i]};
        const Method method = {
            STANDARD_ISO, name_index(level_names, "II"), SCHEME_SINGLE, true, {0.65, 1}, NULL};
        g_assert_true(choice_make(&lot, &method, (Severity[]){0, 0}, NULL));
        g_assert_true(lot.plans[0].n == 80 && lot.plans[0].ac == 1 && lot.plans[1].n == 80 &&
                      lot.plans[1].ac == 2);
    }
}

static void test_company_table(void)
{
    const char *path =
        scratch_file("c0.csv", "Lot size;AQL;Severity;Sample;Ac\n20;;;all;0\n500;0,65;;47;0\n"
                               "500;1,0;;29;0\n500;;tightened;73;0\n1.200;0,65;;53;0\n");
    static const char *const cases[][4] = {
        {"20", "0.65", "normal", "sample 20, accept up to 0, reject from 1"},
        {"21", "0.65", "reduced", "sample 21,"},
        {"500", "1", "normal", "sample 29,"},
        {"500", "1", "tightened", "sample 73,"},
        {"501", "0.65", "normal", "sample 53,"},
        {"501", "1", "normal", "no normal plan for a lot of 501"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = run_oledqc("plan", "--table", path, "--lot-size", cases[i][0], "--aql",
                                        cases[i][1], "--severity", cases[i][2], NULL);
        assert_holds(run->status == 0 ? run->out : run->err, cases[i][3]);
    }
    static const char *const faults[][2] = {
        {"lot_max,n,ac\n50,5,5\n", ":2: this is no plan"},
        {"lot_max,n,ac\n50,5,\n", ":2: ac is empty"},
        {"lot_min,lot_max,n,ac\n1,50,5,0\n50,90,8,0\n", ":3: line 2 has a plan"},
        {"lot_max,n,ac,class\n50,5,0,critical\n", ":2: 'critical' is not"}};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(plan_table_load(scratch_file("bad.csv", faults[i][0]), &error));
        assert_holds(error->message, faults[i][1]);
    }
}

/* Minor's first 50 must be as fair a sample as Major's 80. */
static void test_draw_is_fair(void)
{
    enum {
        SEEDS = 3000,
        QUANTITY = 342
    };
    Lot lot = planned(QUANTITY, SCHEME_SINGLE, SEVERITY_NORMAL, 0.65, 1);
    double picked[2][QUANTITY + 1] = {0};
    for (lot.seed = 0; lot.seed < SEEDS; lot.seed++) {
        g_autoptr(GArray) list = draw_sample(&lot);
        const uint32_t *positions = (const uint32_t *)list->data;
        bool taken[QUANTITY + 1] = {false};
        g_assert_cmpuint(list->len, ==, 80);
        for (guint i = 0; i < list->len; i++) {
            g_assert_true(positions[i] >= 1 && positions[i] <= QUANTITY && !taken[positions[i]]);
            g_assert_true(i == 0 || i == 50 || positions[i] > positions[i - 1]);
            taken[positions[i]] = true;
            picked[i >= 50][positions[i]]++;
        }
    }
    for (int stage = 0; stage < 2; stage++) {
        const double p = (stage ? 30.0 : 50.0) / QUANTITY;
        double chi_squared = 0;
        for (int at = 1; at <= QUANTITY; at++)
            chi_squared += (picked[stage][at] - SEEDS * p) * (picked[stage][at] - SEEDS * p) /
                           (SEEDS * p * (1 - p));
        /* 341 degrees of freedom: four sigmas either way. */
        g_assert_cmpfloat_with_epsilon(chi_squared, 341, 105);
    }
}

/* Stored seeds rely on these. They were worked out apart, from docs/sampling.md. */
static void test_draw_never_changes(void)
{
    Lot lot = {
        .quantity = 3240, .seed = 2026, .plans = {{.n = 4}, {.n = 4}}, .packing = {6, 9, 15}};
    g_autoptr(GArray) positions = draw_sample(&lot);
    g_assert_cmpmem(positions->data, 4 * sizeof(uint32_t), ((uint32_t[]){74, 452, 655, 675}),
                    4 * sizeof(uint32_t));
    const Place last = lot_place(&lot, 810), next = lot_place(&lot, 811);
    g_assert_true(last.box == 1 && last.tray == 15 && last.pocket == 54);
    g_assert_true(next.box == 2 && next.tray == 1 && next.pocket == 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/choice/double", test_double);
    g_test_add_func("/choice/gap-and-screening", test_gap_and_screening);
    g_test_add_func("/choice/common-letter", test_common_letter);
    g_test_add_func("/choice/company-table", test_company_table);
    g_test_add_func("/choice/draw-is-fair", test_draw_is_fair);
    g_test_add_func("/choice/draw-never-changes", test_draw_never_changes);
    return g_test_run();
}
