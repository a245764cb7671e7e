/* A company's own sampling table. */
#include "config/src/plan_table.h"
#include "tests/support/run.h"

static void test_most_specific_row_applies(void)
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
}

static void test_wrong_rows_are_refused_by_line(void)
{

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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plan-table/most-specific-row-applies", test_most_specific_row_applies);
    g_test_add_func("/plan-table/wrong-rows-are-refused-by-line",
                    test_wrong_rows_are_refused_by_line);
    return g_test_run();
}
